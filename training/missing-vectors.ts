// Learns what a thread's cosines come to, given only its title's. Usage: tsx training/missing-vectors.ts STORES SET…
import { assemble } from "../app/quoth.ts";
import { mean } from "../core/maths.ts";
import { scratchFolder } from "../eval/bench/scratch-folder.ts";
import { mapBatches } from "../index/documents/batches.ts";
import { commitThreads } from "../index/documents/write-document.ts";
import { type IndexedThread, type Store, TITLE, unfinishedHash } from "../index/store/store.ts";
import { writeWeights } from "../models/weights.ts";
import { matchThread } from "../search/matching.ts";
import { type Clues, cluesOf, type Shape, shapeOf, VIEWS } from "../search/missing-vectors.ts";
import { type ThreadSignals, threadSignals } from "../search/thread-signals.ts";
import { fitLinear, named } from "./fit.ts";
import { evalSet, opened, thinned } from "./sets.ts";

const QUESTIONS_PER_SET = 100;
/** The estimates matter near the top, where they decide between a finished thread and an unfinished one. */
const THREADS = 10;

/** Stores the documents as they are at the end of an ingest's second stage. */
async function copyTitles(from: Store, to: Store): Promise<void> {
  const bare = ({ thread, hash, terms, passages }: IndexedThread): IndexedThread => ({
    ...{ thread, terms, hash: unfinishedHash(hash) },
    passages: passages.filter(({ post }) => post === TITLE),
  });
  for (const document of await from.documents()) {
    const batches = mapBatches(from.threadsOf(document.id), async (batch) => batch.map(bare));
    await commitThreads(to, document, batches, async () => undefined);
  }
}

const [stores = "", ...folders] = process.argv.slice(2);
const sets = await Promise.all(folders.map((folder) => evalSet(folder)));
// Every other question: the tuning half of `quoth eval`.
const halves = sets.map((set) =>
  thinned({ ...set, questions: set.questions.filter((_, i) => i % 2 === 0) }, QUESTIONS_PER_SET),
);

const seen: { shape: Shape; clues: Clues; truth: ThreadSignals }[] = [];
for await (const { quoth, questions } of opened(stores, halves)) {
  const early = await assemble({ data: scratchFolder("titles") });
  await copyTitles(quoth.store, early.store);
  for (const { question } of questions) {
    const { query, threads } = await early.ranker.rank(question, { count: THREADS });
    for (const { match, signals } of threads) {
      const finished = await quoth.store.threads([match.stored.thread.id]);
      const [truth] = threadSignals(
        query,
        finished.map((stored) => matchThread(query, stored)),
      );
      if (truth) seen.push({ shape: shapeOf(match.stored), clues: cluesOf(signals), truth });
    }
  }
  await early.close();
}

function fitShape(shape: Shape): object {
  const own = seen.filter((one) => one.shape === shape);
  if (own.length === 0) throw new Error(`No set has threads of the shape ${shape}.`);
  const rows = own.map(({ clues }) => Object.values(clues));
  const fits = VIEWS.map((view) => {
    const { weights, errors } = fitLinear(
      rows,
      own.map(({ truth }) => truth[view]),
    );
    console.log(
      `${shape}, ${view}: off by ${mean(errors.map(Math.abs)).toFixed(3)} on average, of ${own.length}`,
    );
    return [view, named(Object.keys(own[0]?.clues ?? {}), weights)];
  });
  return Object.fromEntries(fits) as object;
}

const madeBy = `training/missing-vectors.ts, on the tuning halves of ${sets.map(({ name }) => name).join(", ")}`;
writeWeights("missing-vectors", madeBy, { withBody: fitShape("withBody"), titleOnly: fitShape("titleOnly") });
