#!/usr/bin/env node
import { CommanderError } from "commander";
import { codeOf, messageOf, QuothError } from "../../core/errors.ts";
import { createProgram } from "./program.ts";
import { terminalReporter } from "./reporter.ts";

const FAILED = 1;
const WRONG_USAGE = 2;

// A reader such as `head` may leave before the output ends.
process.stdout.on("error", (error) => {
  if (codeOf(error) !== "EPIPE") terminalReporter.warn(`quoth: Cannot write the output (${codeOf(error)}).`);
  process.exit(codeOf(error) === "EPIPE" ? 0 : FAILED);
});

try {
  await createProgram().parseAsync();
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : WRONG_USAGE;
  else {
    const hint = error instanceof QuothError ? "" : " Set QUOTH_DEBUG=1 to see where this happened.";
    terminalReporter.warn(`quoth: ${messageOf(error)}${hint}`);
    if (process.env.QUOTH_DEBUG) console.error(error);
    process.exitCode = error instanceof QuothError && error.code === "invalid_request" ? WRONG_USAGE : FAILED;
  }
}
