import { basename, join } from "node:path";
import { assemble, type Engine } from "../app/quoth.ts";
import { readQuestions } from "../eval/sets/questions.ts";

export interface TrainingQuestion {
  text: string;
  /** The refs of the threads that answer it. */
  relevant: Set<string | undefined>;
  /** Every other question is kept out of training, as in `quoth eval`. */
  heldOut: boolean;
}

export interface TrainingSet {
  name: string;
  quoth: Engine;
  questions: TrainingQuestion[];
}

/** Opens each eval set of the command line `STORES SET…`, with its store kept in `STORES`. */
export async function* trainingSets(): AsyncIterable<TrainingSet> {
  const [stores, ...folders] = process.argv.slice(2);
  if (!stores || folders.length === 0)
    throw new Error("Name a folder to keep stores in, and then the eval sets.");
  for (const folder of folders) {
    const name = basename(folder);
    const quoth = await assemble({ data: join(stores, name) });
    try {
      await quoth.indexer.sync([join(folder, "documents")]);
      const questions = (await readQuestions(join(folder, "questions.jsonl"))).map(
        ({ question, relevant }, i) => ({
          text: question,
          relevant: new Set(relevant.flatMap((label) => ("thread" in label ? [label.thread] : []))),
          heldOut: i % 2 === 1,
        }),
      );
      yield { name, quoth, questions };
    } finally {
      await quoth.close();
    }
  }
}
