import { existsSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { QuothError } from "../../../core/errors.ts";
import { compareWith, readReference, toReference } from "../../../eval/compare.ts";
import { evaluate } from "../../../eval/evaluate.ts";
import { reportPage } from "../../../eval/output/report.ts";
import { describeSet, type EvalPart, tablesOf, tableText } from "../../../eval/output/tables.ts";
import type { EvalResults } from "../../../eval/results.ts";
import { FIGURES } from "../../../eval/scoring/figures.ts";
import { readSet } from "../../../eval/sets/eval-set.ts";
import type { Question } from "../../../eval/sets/questions.ts";
import { titleQuestions, writeUntitled } from "../../../eval/sets/titles.ts";
import type { FileOptions } from "../../../ingest/pipeline/ingest-file.ts";
import type { Engine, Settings } from "../../quoth.ts";
import { withDocuments } from "../opened.ts";
import { writeOutput } from "../output-file.ts";
import { terminalReporter } from "../reporter.ts";
import { toJson } from "../terminal.ts";
import { ingestSet, withOwnStore, withWorkFolder } from "./eval-stores.ts";

export interface SetFlags extends Settings, FileOptions {
  documents?: string;
  questions?: string;
  keep?: string;
  answers: boolean;
  baselines?: boolean;
  report?: string;
  save?: string;
  compare?: string;
}

async function score(folder: string | undefined, flags: SetFlags, work: string): Promise<EvalResults> {
  const { documents, questions } = await readSet({ ...flags, folder }, work);
  const { answers, llm } = flags;
  const baselinesFolder = flags.baselines ? join(work, "stock") : undefined;
  const name = basename(resolve(folder ?? documents ?? (flags.store === undefined ? flags.data : "index")));
  const ask = (quoth: Engine, asked: Question[]): Promise<EvalResults> =>
    evaluate({ name, quoth, questions: asked, answers, llm, baselinesFolder, reporter: terminalReporter });

  async function askTitles({ store, embedder }: Engine): Promise<EvalResults> {
    const titles = await titleQuestions(store);
    const [data, file] = [join(work, "untitled"), join(work, "untitled", "threads.jsonl")];
    return withOwnStore({ ...flags, model: embedder.model }, data, async (copy) => {
      await writeUntitled(store, copy.store, file);
      await ingestSet(copy, file, {});
      return ask(copy, titles);
    });
  }

  const run = (quoth: Engine): Promise<EvalResults> => (questions ? ask(quoth, questions) : askTitles(quoth));
  if (documents === undefined) return withDocuments(flags, run);
  return withOwnStore(flags, work, async (quoth) => {
    await ingestSet(quoth, documents, flags);
    return run(quoth);
  });
}

/** With no folder and no documents, it scores the store that the flags name. */
export async function evaluateSet(folder: string | undefined, flags: SetFlags): Promise<EvalPart> {
  const reference = flags.compare === undefined ? undefined : await readReference(flags.compare);
  // A long run must not end on a mistyped folder.
  for (const file of [flags.save, flags.report]) {
    if (file && !existsSync(dirname(file)))
      throw new QuothError(
        "not_found",
        `Cannot write ${file}: its folder does not exist. Make it, or name another file.`,
      );
  }
  const results = await withWorkFolder(flags.keep, (work) => score(folder, flags, work));
  results.changes = reference && compareWith(reference, results);

  if (flags.save) await writeOutput(flags.save, [`${toJson(toReference(results), 2)}\n`]);
  if (flags.report) await writeOutput(flags.report, [await reportPage(results)]);
  const fallen = (results.changes ?? [])
    .filter(({ regressed }) => regressed)
    .map(({ figure }) => FIGURES[figure]);
  if (fallen.length > 0) {
    terminalReporter.warn(`Regression against ${flags.compare}: ${fallen.join(", ")}.`);
    process.exitCode = 1;
  }
  return { json: results, text: [describeSet(results), ...tablesOf(results).map(tableText)].join("\n\n") };
}
