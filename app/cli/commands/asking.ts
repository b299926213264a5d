import type { Command } from "commander";
import { DEFAULT_HITS, MAX_HITS } from "../../../answer/limits.ts";
import { wholeNumber } from "../../../core/whole-number.ts";
import type { AskFlags, SearchFlags } from "../actions/ask.ts";
import { addCommand } from "../command.ts";
import { commaList, flag, jsonFlag, modelFlags } from "../flags.ts";
import { answerFlags } from "../answer-flags.ts";
import { storeFlags } from "../store-flags.ts";

const DASH_HINT = "Add --help to see the usage. Put -- before words that start with a dash.";

export function addAskingCommands(program: Command): void {
  const shared = (): ReturnType<typeof storeFlags> => [
    ...storeFlags(),
    jsonFlag(),
    flag("--tag <tags>", "only threads with one of these tags, parted by commas").argParser(commaList),
    ...modelFlags(),
  ];

  addCommand(program, "ask [question...]", "answer a question, or chat if none is given", [
    ...shared(),
    flag("--explain", "show what was searched and read, and how the verdict came about"),
    ...answerFlags(),
  ])
    .showHelpAfterError(DASH_HINT)
    .action(async (words: string[], flags: AskFlags) =>
      (await import("../actions/ask.ts")).ask(words, flags),
    );

  addCommand(program, "search <query...>", "list the posts that match best", [
    flag("-k, --k <count>", "how many").argParser(wholeNumber(1, MAX_HITS)).default(DEFAULT_HITS),
    ...shared(),
  ])
    .showHelpAfterError(DASH_HINT)
    .action(async (words: string[], flags: SearchFlags) =>
      (await import("../actions/ask.ts")).search(words, flags),
    );
}
