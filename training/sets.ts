import { existsSync, readdirSync } from "node:fs";
import { basename, join } from "node:path";
import { assemble, type Engine } from "../app/quoth.ts";
import { digest } from "../core/digest.ts";
import { packagePath } from "../core/package-path.ts";
import type { Thread } from "../core/thread.ts";
import { type Question, readQuestions } from "../eval/sets/questions.ts";
import { writeThreadsFile } from "../eval/sets/threads-file.ts";
import { FAST_MODEL, type Fitted, fittedFor, STRONG_MODEL } from "../models/model-names.ts";
import { readThreads } from "./threads-file.ts";

/** One in this many of the threads is asked for by its hidden title. */
const TITLE_SAMPLE = 8;

/** As a server does, it reads in several processes. */
const ON_EVERY_CORE = { hasten: async () => {}, isStarting: () => false };

/** Fits something for each of the two English models in turn, on these sets. */
export async function forEachModel<Weights>(
  sets: TrainingSet[],
  fit: (sets: TrainingSet[]) => Promise<Weights>,
): Promise<Record<Fitted, Weights>> {
  const withModel = (model: string): TrainingSet[] => sets.map((set) => ({ ...set, model }));
  return { strong: await fit(withModel(STRONG_MODEL)), fast: await fit(withModel(FAST_MODEL)) };
}

export interface TrainingSet {
  name: string;
  /** Sets of one family are alike, so they are left out together when a fit is tested. */
  family: string;
  documents: string;
  /** The embedding model, if not the fast one. */
  model?: string;
  questions: Question[];
}

export function isRelevant({ relevant }: Question, ref: string | undefined): boolean {
  return relevant.some((label) => "thread" in label && label.thread === ref);
}

/** The set with at most `count` of its questions, evenly spaced. */
export function thinned(set: TrainingSet, count: number): TrainingSet {
  const step = Math.max(1, set.questions.length / count);
  return {
    ...set,
    questions: set.questions.filter((_, i) => Math.floor(i / step) > Math.floor((i - 1) / step)),
  };
}

/** Every other question, as in `quoth eval`. The rest are kept for reporting. */
export function tuningHalf(set: TrainingSet): TrainingSet {
  return { ...set, questions: set.questions.filter((_, i) => i % 2 === 0) };
}

/** The reader learns from these written sets. The verdict learns from the others, on which the reader errs as it will in use. */
export function isForReader({ name }: TrainingSet): boolean {
  return ["bank", "calendar-app", "printer", "shop", "many-topics-1"].includes(name);
}

/** A folder with `documents/` and `questions.jsonl`. */
export async function evalSet(folder: string, family = basename(folder)): Promise<TrainingSet> {
  const questions = await readQuestions(join(folder, "questions.jsonl"));
  return { name: basename(folder), family, documents: join(folder, "documents"), questions };
}

/**
 * The model-written sets of `training/`, and one that asks for threads by their hidden titles. `manyTopics` is the
 * public threads file that the forum questions were written on.
 */
export async function writtenSets(stores: string, manyTopics: string): Promise<TrainingSet[]> {
  const faqs = packagePath("training", "faqs");
  const written = (name: string): Promise<Question[]> =>
    readQuestions(packagePath("training", "questions", `${name}.jsonl`));
  const threads = readThreads(manyTopics);

  async function forum(
    name: string,
    family: string,
    questions: Question[],
    chosen: Thread[],
  ): Promise<TrainingSet> {
    const documents = join(stores, `${name}.jsonl`);
    if (!existsSync(documents)) await writeThreadsFile(documents, chosen);
    return { name, family, documents, questions };
  }

  const sets = await Promise.all(readdirSync(faqs).map((name) => evalSet(join(faqs, name), "written FAQs")));
  sets.push({
    name: "samples",
    family: "samples",
    documents: packagePath("samples", "documents"),
    questions: await written("samples"),
  });
  for (const name of ["many-topics-1", "many-topics-2"]) {
    const questions = await written(name);
    sets.push(
      await forum(
        name,
        "many-topics",
        questions,
        threads.filter(({ id }) => questions.some((one) => isRelevant(one, id))),
      ),
    );
  }
  const sample = threads.filter(({ id }) => parseInt(digest(4, id), 16) % TITLE_SAMPLE === 0);
  const titles = sample.map(({ id = "", title = "" }) => ({
    id,
    kind: "title",
    question: title,
    relevant: [{ thread: id }],
  }));
  const untitled = sample.map((one) => ({ ...one, title: undefined, answers: one.answers.slice(0, 1) }));
  return [...sets, await forum("hidden-titles", "hidden titles", titles, untitled)];
}

/** Opens each set in turn, with its store kept in the folder `stores`. */
export async function* opened(
  stores: string,
  sets: TrainingSet[],
): AsyncIterable<TrainingSet & { quoth: Engine }> {
  for (const set of sets) {
    const { model = FAST_MODEL } = set;
    const data = join(stores, fittedFor(model), set.name);
    const quoth = await assemble({ data, model }, { server: ON_EVERY_CORE });
    try {
      await quoth.indexer.sync([set.documents]);
      yield { ...set, quoth, questions: set.questions.filter(({ question }) => question) };
    } finally {
      await quoth.close();
    }
  }
}
