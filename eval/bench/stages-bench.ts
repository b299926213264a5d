import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { mean } from "../../core/maths.ts";
import { silentReporter } from "../../core/progress.ts";
import { openSqlite } from "../../core/sqlite.ts";
import { LocalEmbeddings } from "../../models/embedding/local-embeddings.ts";
import { defaultModel, recordedName } from "../../models/model-names.ts";
import { createRanker } from "../../search/ranker.ts";
import { unitsOf } from "../baselines/chunks.ts";
import { createStock } from "../baselines/stock.ts";
import { scoreSearches } from "../cluster/score-searches.ts";
import { loadAnswerKey } from "../scoring/answer-key.ts";
import { rounded } from "../scoring/figures.ts";
import { judgeRanking } from "../scoring/ranking-scores.ts";
import type { Question } from "../sets/questions.ts";
import { watchMemory } from "./process-memory.ts";
import { CLI, type Cost, secondsSince, startNode } from "./processes.ts";
import { withLocalStore } from "./stored.ts";

const POLL_MS = 50;
/** What the ingest's log says at each moment that is measured. */
const MOMENTS = {
  "by keyword": /step 2 of/,
  searchable: /step 3 of/,
  "half embedded": /step 3 of.*: [5-9]\d%/,
};
const STOCK_HITS = 100;

export interface Moment {
  name: string;
  seconds: number;
  /** The folder of the store as it was then. */
  data?: string;
  ndcgAt10?: number;
}

function snapshot(data: string, folder: string): string {
  mkdirSync(folder);
  const database = openSqlite(join(data, "quoth.sqlite"), { timeout: 60_000 });
  database.run("VACUUM INTO ?", join(folder, "quoth.sqlite"));
  database.close();
  return folder;
}

/** Times `quoth ingest` and its stages. With `snapshots`, the store is copied into that folder at each moment. */
export async function measureIngest(
  paths: string[],
  data: string,
  snapshots?: string,
): Promise<Cost & { moments: Moment[] }> {
  const started = performance.now();
  const ingest = startNode([CLI, "ingest", ...paths, "--data", data]);
  const peak = watchMemory([ingest.pid]);
  const ended = ingest.output().then(() => secondsSince(started));
  ended.catch(() => {});
  const moments: Moment[] = [];
  for (const [name, sign] of Object.entries(MOMENTS)) {
    while (ingest.isRunning() && !sign.test(ingest.log())) await sleep(POLL_MS);
    if (!ingest.isRunning()) break;
    moments.push({
      name,
      seconds: secondsSince(started),
      data: snapshots && snapshot(data, join(snapshots, name)),
    });
  }
  const seconds = await ended.finally(peak);
  return { seconds, peakMb: peak(), moments: [...moments, { name: "finished", seconds, data }] };
}

export function scoreStore(data: string, questions: Question[]): Promise<number> {
  return withLocalStore(data, async (store) => {
    const ranker = createRanker({
      store,
      embedder: new LocalEmbeddings({ model: recordedName(defaultModel()) }),
    });
    return rounded((await scoreSearches({ store, ranker }, questions)).ndcgAt10);
  });
}

/** As the eval's baseline does it: the recipe's chunks and index, with Quoth's embedder. */
export function scoreStock(data: string, all: Question[], cacheFolder: string): Promise<number> {
  const embedder = new LocalEmbeddings({ model: recordedName(defaultModel()) });
  return withLocalStore(data, async (store) => {
    const questions = all.filter(({ relevant, after }) => relevant.length > 0 && after === undefined);
    const key = await loadAnswerKey(store, questions, console.error);
    const search = await createStock(await unitsOf(store), {
      embedder,
      cacheFolder,
      reporter: silentReporter,
    });
    const gains: number[] = [];
    for (const asked of questions) {
      const units = new Set((await search(asked.question, STOCK_HITS)).map(({ unit }) => unit));
      gains.push(judgeRanking(key.answersOf(asked), [...units]).scores.ndcgAt10 ?? 0);
    }
    return rounded(mean(gains));
  }).finally(() => embedder.close());
}
