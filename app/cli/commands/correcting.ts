import type { Command, Option } from "commander";
import { wholeNumber } from "../../../core/whole-number.ts";
import type { Settings } from "../../quoth.ts";
import type { CorrectFlags } from "../actions/correct.ts";
import type { InspectFlags } from "../actions/inspect.ts";
import { addCommand } from "../command.ts";
import { commaList, flag, jsonFlag, modelFlags, readingFlags } from "../flags.ts";
import { storeFlags } from "../store-flags.ts";

function linesFlag(name: string, description: string): Option {
  return flag(`--${name} <lines>`, description).argParser((value, earlier: number[] = []) => [
    ...earlier,
    ...commaList(value).map(wholeNumber(1, 1e9)),
  ]);
}

export function addCorrectingCommands(program: Command): void {
  const actions = (): Promise<typeof import("../actions/correct.ts")> => import("../actions/correct.ts");

  addCommand(program, "inspect <file>", "show how a file is read; needs no store", [
    jsonFlag(),
    ...readingFlags(),
    ...storeFlags(),
  ]).action(async (file: string, flags: InspectFlags) =>
    (await import("../actions/inspect.ts")).inspect(file, flags),
  );

  addCommand(program, "correct <document>", "overrule the cuts of an ingested flattened page", [
    linesFlag("split", "start a new answer at these lines"),
    linesFlag("join", "join the posts that start at these lines to the ones before"),
    linesFlag("question", "make the posts that start at these lines questions"),
    linesFlag("answer", "make the posts that start at these lines answers"),
    flag("--reset", "forget the page's corrections"),
    ...storeFlags(),
    ...modelFlags(),
  ]).action(async (name: string, flags: CorrectFlags) => (await actions()).correct(name, flags));

  const corrections = program
    .command("corrections")
    .description("move corrections from one store to another");
  addCommand(
    corrections,
    "export [file]",
    "write the store's corrections as JSON, or print them",
    storeFlags(),
  ).action(async (file: string | undefined, flags: Settings) =>
    (await actions()).exportCorrections(file, flags),
  );
  addCommand(corrections, "import <file>", "apply exported corrections", [
    ...storeFlags(),
    ...modelFlags(),
  ]).action(async (file: string, flags: Settings) => (await actions()).importCorrections(file, flags));
}
