import { basename, join, resolve } from "node:path";
import { evaluate } from "../../../eval/evaluate.ts";
import { describeSet, tablesOf, tableText } from "../../../eval/output/tables.ts";
import type { EvalResults } from "../../../eval/results.ts";
import { readSet } from "../../../eval/sets/eval-set.ts";
import type { Question } from "../../../eval/sets/questions.ts";
import { titleQuestions, writeUntitled } from "../../../eval/sets/titles.ts";
import type { FileOptions } from "../../../index/documents/ingest-file.ts";
import { packagePath } from "../../../ingest/package-path.ts";
import type { Quoth, Settings } from "../../quoth.ts";
import { withDocuments } from "../opened.ts";
import { terminalReporter } from "../reporter.ts";
import { print, printJson } from "../terminal.ts";
import { ingestSet, withOwnStore, withWorkFolder } from "./eval-stores.ts";

export interface EvalFlags extends Settings, FileOptions {
  documents?: string;
  questions?: string;
  keep?: string;
  answers: boolean;
  json?: boolean;
}

async function score(folder: string | undefined, flags: EvalFlags, work: string): Promise<EvalResults> {
  const { documents, questions } = await readSet({ ...flags, folder }, work);
  const { answers, llm } = flags;
  const { warn } = terminalReporter;
  const name = basename(resolve(folder ?? documents ?? (flags.store === undefined ? flags.data : "index")));
  const ask = (quoth: Quoth, asked: Question[]): Promise<EvalResults> =>
    evaluate({ name, quoth, questions: asked, answers, llm, warn });

  async function askTitles({ store, embedder }: Quoth): Promise<EvalResults> {
    const titles = await titleQuestions(store);
    const [data, file] = [join(work, "untitled"), join(work, "untitled", "threads.jsonl")];
    return withOwnStore({ ...flags, model: embedder.model }, data, async (copy) => {
      await writeUntitled(store, copy.store, file);
      await ingestSet(copy, file, {});
      return ask(copy, titles);
    });
  }

  const run = (quoth: Quoth): Promise<EvalResults> => (questions ? ask(quoth, questions) : askTitles(quoth));
  if (documents === undefined) return withDocuments(flags, run);
  return withOwnStore(flags, work, async (quoth) => {
    await ingestSet(quoth, documents, flags);
    return run(quoth);
  });
}

/** `namesStore`: the command line itself names a store. */
export async function evaluateSet(
  set: string | undefined,
  flags: EvalFlags,
  namesStore: boolean,
): Promise<void> {
  const folder =
    set ?? (namesStore || flags.documents || flags.questions ? undefined : packagePath("samples"));
  const results = await withWorkFolder(flags.keep, (work) => score(folder, flags, work));
  if (flags.json) printJson(results);
  else print([describeSet(results), ...tablesOf(results).map(tableText)].join("\n\n"));
}
