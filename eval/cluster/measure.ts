import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { messageOf } from "../../core/errors.ts";
import { silentReporter } from "../../core/progress.ts";
import { copyStore } from "../../ingest/pipeline/transfer.ts";
import { openOpenSearchStore } from "../../index/store/opensearch/opensearch-store.ts";
import { storeExists } from "../../index/store/sqlite/database.ts";
import { openSqliteStore } from "../../index/store/sqlite/sqlite-store.ts";
import { LocalEmbeddings } from "../../models/embedding/local-embeddings.ts";
import { createRanker } from "../../search/ranker.ts";
import { readQuestions } from "../sets/questions.ts";
import { allThreads } from "../stored-documents.ts";
import { type ClusterNode, startNodes } from "./nodes.ts";
import { scoreSearches } from "./score-searches.ts";

/** They let the JVM compile, and are none of the set's questions, whose results it would cache. */
const WARM_UP_SEARCHES = 300;
/** OpenSearch renews the leases that keep a write's full JSON every 30 seconds. */
const LEASE_RENEWAL_MS = 65_000;

async function bytesOf(index: string): Promise<number> {
  await fetch(`${index}/_refresh`, { method: "POST" });
  await fetch(`${index}/_flush`, { method: "POST" });
  const stats = (await (await fetch(`${index}/_stats/store`)).json()) as {
    _all: { primaries: { store: { size_in_bytes: number } } };
  };
  return stats._all.primaries.store.size_in_bytes;
}

async function measure(set: string, data: string): Promise<object> {
  const questions = await readQuestions(join(set, "questions.jsonl"));
  if (!storeExists(data)) throw new Error(`There is no store in ${data}. Run quoth ingest first.`);
  const local = await openSqliteStore({ folder: data, warn: console.error });
  await local.prepare();
  const { threads, answers, models } = await local.totals();
  const embedder = new LocalEmbeddings({ model: models[0] });
  const posts = threads + answers;
  const localRanker = createRanker({ store: local, embedder });
  const localScores = await scoreSearches({ store: local, ranker: localRanker }, questions);

  const [{ url }] = (await startNodes(1, "measuring")) as [ClusterNode];
  const index = `${url}/quoth`;
  const cluster = await openOpenSearchStore({ url: index, replicas: 0, warn: console.error });
  const started = Date.now();
  await copyStore(local, cluster, silentReporter);
  const copied = Date.now();
  const freshBytes = await bytesOf(index);

  const ranker = createRanker({ store: cluster, embedder });
  let warmUps = 0;
  for await (const { thread } of allThreads(local)) {
    if (warmUps++ >= WARM_UP_SEARCHES) break;
    await ranker.rank(thread.title, { count: 10 });
  }
  const clusterScores = await scoreSearches({ store: cluster, ranker }, questions);

  await sleep(Math.max(0, copied + LEASE_RENEWAL_MS - Date.now()));
  await bytesOf(index);
  await fetch(`${index}/_forcemerge?max_num_segments=1`, { method: "POST" });
  const bytesPerPost = {
    fresh: Math.round(freshBytes / posts),
    merged: Math.round((await bytesOf(index)) / posts),
  };
  await Promise.all([local.close(), cluster.close()]);
  const copySeconds = Math.round((copied - started) / 1000);
  return { threads, posts, local: localScores, cluster: clusterScores, copySeconds, bytesPerPost };
}

const [set, data] = process.argv.slice(2);
try {
  if (!set || !data)
    throw new Error("Give an eval set's folder, and the folder of a local store of its documents.");
  console.log(JSON.stringify(await measure(set, data), undefined, 2));
  process.exit(0);
} catch (error) {
  console.error(messageOf(error));
  process.exit(1);
}
