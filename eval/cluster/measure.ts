import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { nothingIngested } from "../../app/cli/opened.ts";
import { assemble } from "../../app/quoth.ts";
import { mayHoldDocuments } from "../../app/stores.ts";
import { readQuestions } from "../sets/questions.ts";
import { copyStore } from "../../index/documents/transfer.ts";
import { silentReporter } from "../../core/progress.ts";
import { messageOf } from "../../core/errors.ts";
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
  if (!mayHoldDocuments({ data })) throw nothingIngested({ data });
  const local = await assemble({ data, threads: 1 });
  await local.store.prepare();
  const { threads, answers } = await local.store.totals();
  const posts = threads + answers;
  const localScores = await scoreSearches(local, questions);

  const [{ url }] = (await startNodes(1, "measuring")) as [ClusterNode];
  const index = `${url}/quoth`;
  const cluster = await assemble({
    data,
    threads: 1,
    store: index,
    model: local.embedder.model,
    storeReplicas: 0,
  });
  const started = Date.now();
  await copyStore(local.store, cluster.store, silentReporter);
  const copied = Date.now();
  const freshBytes = await bytesOf(index);

  let warmUps = 0;
  for (const { id } of await local.store.documents()) {
    for await (const { thread } of local.store.threadsOf(id)) {
      if (warmUps++ >= WARM_UP_SEARCHES) break;
      await cluster.ranker.rank(thread.title, { count: 10 });
    }
  }
  const clusterScores = await scoreSearches(cluster, questions);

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
