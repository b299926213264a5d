import type { Command, Option } from "commander";
import { wholeNumber } from "../../../core/whole-number.ts";
import type { Settings } from "../../quoth.ts";
import type { ServeFlags } from "../actions/serve.ts";
import { addCommand } from "../command.ts";
import { commaList, fetchingFlags, flag, folderFlags, modelFlags, readingFlags } from "../flags.ts";
import { answerFlags } from "../answer-flags.ts";
import { storeFlags } from "../store-flags.ts";

function accessFlags(): Option[] {
  return [
    flag("--token <token>", "require this bearer token on /api and /v1"),
    flag("--read-token <token>", "a second token, which can ask but not change documents"),
    flag("--allow-host <names>", "other names that Quoth is reached under, parted by commas").argParser(
      commaList,
    ),
    flag("--allow-origin <sites>", "other sites whose pages may call the API, parted by commas").argParser(
      commaList,
    ),
    flag("--allow-anonymous", "listen beyond loopback with no token"),
  ];
}

export function addServingCommands(program: Command): void {
  addCommand(
    program,
    "serve [paths...]",
    "ingest these paths or web addresses, and serve the web chat and the API",
    [
      flag("--port <number>", "0 takes a free one").default(3000).argParser(wholeNumber(0, 65535)),
      flag("--host <address>", "the address to listen on").default("127.0.0.1"),
      ...storeFlags(),
      flag("--watch", "follow changes in the paths"),
      flag("--no-samples", "with no path and an empty store, serve nothing rather than the samples"),
      ...accessFlags(),
      flag("--log-questions", "put the text of questions in the log"),
      ...answerFlags(),
      ...readingFlags(),
      ...folderFlags(),
      ...fetchingFlags(),
      ...modelFlags(),
    ],
  ).action(async (paths: string[], flags: ServeFlags) =>
    (await import("../actions/serve.ts")).serve(paths, flags),
  );

  addCommand(program, "mcp", "serve search, ask and get_thread to an MCP client, over stdio", [
    ...storeFlags(),
    ...answerFlags(),
    ...modelFlags(),
  ]).action(async (flags: Settings) => (await import("../actions/mcp.ts")).mcp(flags));

  addCommand(
    program,
    "feedback [file]",
    "write the web chat's right and wrong verdicts as eval questions, or print them",
    storeFlags(),
  ).action(async (file: string | undefined, flags: Settings) =>
    (await import("../actions/feedback.ts")).exportFeedback(file, flags),
  );
}
