import { Command } from "commander";
import { quothVersion } from "../../core/version.ts";
import { addAskingCommands } from "./commands/asking.ts";
import { addCorrectingCommands } from "./commands/correcting.ts";
import { addDocumentCommands } from "./commands/documents.ts";
import { addEvalCommand } from "./commands/eval.ts";
import { addServingCommands } from "./commands/serving.ts";

/** Each command imports its work only when it runs, which keeps `--help` quick. */
export function createProgram(): Command {
  const program = new Command("quoth")
    .description("Ask a pile of Q&A threads a question, and get the answer quoted, with its source.")
    .version(quothVersion())
    .showHelpAfterError("Add --help to see the usage.")
    .exitOverride();
  addServingCommands(program);
  addAskingCommands(program);
  addDocumentCommands(program);
  addCorrectingCommands(program);
  addEvalCommand(program);
  return program;
}
