// Learns when to refuse, and prints CONFIDENCE_WEIGHTS. Usage: tsx training/refusal.ts STORES SET…
// Each question is asked twice: of a store with its thread, and, as a near miss, of the same store without it.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import {
  CONFIDENCE_WEIGHTS,
  type ConfidenceSignals,
  confidenceSignals,
} from "../answer/judging/confidence.ts";
import { weighted } from "../core/maths.ts";
import { allThreads } from "../eval/stored-documents.ts";
import { commitThreads } from "../index/documents/write-document.ts";
import { openSqliteStore } from "../index/store/sqlite/sqlite-store.ts";
import type { Store, StoredThread } from "../index/store/store.ts";
import type { Embedder } from "../models/embedding/embedder.ts";
import { createRanker } from "../search/ranker.ts";
import { fitLogistic, named } from "./fit.ts";
import { type TrainingQuestion, trainingSets } from "./sets.ts";

const SMALL_STORE = 50;
const QUESTIONS_OF_EACH_SIZE = 300;
const DECAY = 1.5e-3;
/** A wrong refusal hides an answer, while a wrong answer shows its source and is soon seen through. */
const WORTH_OF_ANSWERING = 3;

interface Case {
  group: string;
  heldOut: boolean;
  answerable: boolean;
  signals: ConfidenceSignals;
}

/** The store as it would be if these threads had never been in it. */
function without(store: Store, gone: StoredThread[]): Store {
  const goneTerms = gone.map(({ terms }) => new Set([terms.title, ...terms.posts].join(" ").split(" ")));
  return {
    ...store,
    async termStatistics(terms, correctable) {
      const statistics = await store.termStatistics(terms, correctable);
      for (const [term, count] of statistics.counts)
        statistics.counts.set(term, count - goneTerms.filter((own) => own.has(term)).length);
      return statistics;
    },
    candidates: async (query) =>
      (await store.candidates(query)).filter(({ thread }) =>
        gone.every((one) => one.thread.id !== thread.id),
      ),
  };
}

async function casesOf(
  group: string,
  store: Store,
  embedder: Embedder,
  questions: TrainingQuestion[],
): Promise<Case[]> {
  const cases: Case[] = [];
  for (const { text, relevant, heldOut } of questions) {
    const { query, threads } = await createRanker({ store, embedder }).rank(text, { count: 30 });
    const right = threads.filter(({ match }) => relevant.has(match.stored.thread.ref));
    // Where ranking has missed, nobody knows whether its best thread answers the question too.
    if (!threads[0] || right[0] !== threads[0]) continue;
    cases.push({
      group,
      heldOut,
      answerable: true,
      signals: confidenceSignals(query, threads[0], threads.slice(1)),
    });
    const lacking = without(
      store,
      right.map(({ match }) => match.stored),
    );
    const {
      query: again,
      threads: [nearest, ...others],
    } = await createRanker({ store: lacking, embedder }).rank(text, { count: 8 });
    if (nearest)
      cases.push({ group, heldOut, answerable: false, signals: confidenceSignals(again, nearest, others) });
  }
  return cases;
}

async function inSmallStore(
  group: string,
  threads: StoredThread[],
  embedder: Embedder,
  questions: TrainingQuestion[],
): Promise<Case[]> {
  const folder = mkdtempSync(join(tmpdir(), "quoth-refusal-"));
  const store = await openSqliteStore({ folder, warn: console.error });
  try {
    const batches = (async function* () {
      yield threads;
    })();
    await commitThreads(
      store,
      { id: "part", source: "part", format: "threads", fingerprint: "", model: embedder.model },
      batches,
      async () => undefined,
    );
    return await casesOf(
      group,
      store,
      embedder,
      questions.filter(({ relevant }) => threads.some(({ thread }) => relevant.has(thread.ref))),
    );
  } finally {
    await store.close();
    rmSync(folder, { recursive: true });
  }
}

const cases: Case[] = [];
for await (const { name, quoth, questions: all } of trainingSets()) {
  const questions = all.slice(0, QUESTIONS_OF_EACH_SIZE);
  const asked: StoredThread[] = [];
  for await (const stored of allThreads(quoth.store))
    if (questions.some(({ relevant }) => relevant.has(stored.thread.ref))) asked.push(stored);
  for (let from = 0; from + SMALL_STORE <= asked.length; from += SMALL_STORE) {
    cases.push(
      ...(await inSmallStore(
        `${name}, ${SMALL_STORE} threads`,
        asked.slice(from, from + SMALL_STORE),
        quoth.embedder,
        questions,
      )),
    );
  }
  cases.push(
    ...(await casesOf(
      `${name}, ${(await quoth.store.totals()).threads} threads`,
      quoth.store,
      quoth.embedder,
      questions,
    )),
  );
}

const names = (Object.keys(CONFIDENCE_WEIGHTS) as (keyof ConfidenceSignals)[]).filter(
  (name) => name !== "missingNames",
);
const training = cases.filter(({ heldOut }) => !heldOut);
const examples = training.map(({ signals, answerable }) => ({
  row: names.map((name) => signals[name]),
  label: answerable,
  weight: 1 / training.length,
}));
const decay = names.map((name) => (name === "bias" ? 0 : DECAY));
const fitted = { ...CONFIDENCE_WEIGHTS, ...named(names, fitLogistic(examples, decay)) };
fitted.bias += Math.log(WORTH_OF_ANSWERING);
console.log(fitted);

for (const [title, weights] of [
  ["These weights", fitted],
  ["The weights in use", CONFIDENCE_WEIGHTS],
] as const) {
  console.log(`${title}, on held-out questions:`);
  for (const group of new Set(cases.map((one) => one.group))) {
    const share = (answerable: boolean): string => {
      const some = cases.filter((one) => one.group === group && one.heldOut && one.answerable === answerable);
      return `${Math.round((100 * some.filter(({ signals }) => weighted(weights, signals) >= 0 === answerable).length) / some.length)}% of ${some.length}`;
    };
    console.log(`  ${group}: answered ${share(true)}, near misses refused ${share(false)}`);
  }
}
