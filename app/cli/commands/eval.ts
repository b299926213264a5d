import type { Command } from "commander";
import type { EvalFlags } from "../actions/eval.ts";
import { addCommand } from "../command.ts";
import { flag, jsonFlag, modelFlags, readingFlags } from "../flags.ts";
import { answerFlags } from "../answer-flags.ts";
import { storeFlags } from "../store-flags.ts";

export function addEvalCommand(program: Command): void {
  addCommand(program, "eval [set]", "score an eval set, a BEIR folder or a store (default: the samples)", [
    flag("--documents <path>", "the documents to ingest, in place of the set's"),
    flag("--questions <file>", "the questions to ask; with no documents, of the store as it is"),
    flag("--keep <folder>", "ingest into this folder and keep it, so that the next run embeds nothing"),
    flag("--no-answers", "score only the ranking, which is quicker"),
    flag("--baselines", "also score the stock LangChain recipe, BM25 and their fusion"),
    flag("--report <file>", "write an HTML page with charts and each miss"),
    flag("--save <file>", "write the scores alone, to compare with later"),
    flag("--compare <file>", "exit 1 on a regression against what --save or --json wrote"),
    flag("--posts <file>", "score how flattened pages are cut, against these labels"),
    flag("--claims <file>", "score the check of written answers' citations, on these sentences"),
    jsonFlag(),
    ...storeFlags(),
    ...modelFlags(),
    ...readingFlags(),
    ...answerFlags(),
  ]).action(async (set: string | undefined, flags: EvalFlags, command: Command) => {
    const namesStore = ["data", "store"].some((name) => command.getOptionValueSource(name) === "cli");
    await (await import("../actions/eval.ts")).runEval(set, flags, namesStore);
  });
}
