import { expect, it } from "vitest";
import { call, newIndex, NODES, settingsFor } from "../../index/store/opensearch/testing/cluster.ts";
import { threadsOf } from "../../index/store/testing/documents.ts";
import { openTestQuoth, thread } from "../workspace.ts";

const QUESTION = "How do I descale the office kettle?";
const WRITERS = 3;
const UPLOADS_EACH = 6;
const THREADS = 8;

async function upload({ indexer }, name, threads) {
  return (await indexer.upload(name, Buffer.from(threads.map((one) => JSON.stringify(one)).join("\n"))))
    .documents[0];
}

it("loses no acknowledged document, and goes on answering, when the cluster manager's node is killed", async () => {
  const index = newIndex();
  // With a shard for each node, the lost one holds some of them.
  const settings = { ...settingsFor(index), storeShards: NODES.length };
  const [writer, reader] = [await openTestQuoth(settings), await openTestQuoth(settings)];
  await upload(writer, "kettle.jsonl", [thread("k", QUESTION, "", "Boil it with citric acid.")]);
  const health = await call("GET", `/_cluster/health/${index}*?wait_for_status=green&timeout=120s`);
  expect(health.status).toBe("green");
  const [{ node: manager }] = await call("GET", "/_cat/cluster_manager?format=json");
  const [victim] = NODES.splice(Number(manager.at(-1)), 1);

  const acknowledged = [];
  let isKilled = false;
  async function write(name) {
    for (let n = 0; n < UPLOADS_EACH; n++) {
      const threads = Array.from({ length: THREADS }, (_, i) =>
        thread(`${i}`, `Part ${i} of report ${n}`, "", `Written by ${name}.`),
      );
      acknowledged.push(await upload(writer, `${name}-${n}.jsonl`, threads));
      // The other writers are in the middle of their documents.
      if (acknowledged.length === WRITERS + 1) isKilled = process.kill(victim.pid, "SIGKILL");
    }
  }
  let isWriting = true;
  let answeredSinceKill = 0;
  async function ask() {
    while (isWriting) {
      const { citations } = await reader.assistant.ask({ question: QUESTION });
      expect(citations[0].source).toBe("kettle.jsonl");
      if (isKilled) answeredSinceKill++;
    }
  }
  const writers = Array.from({ length: WRITERS }, (_, i) => write(`writer${i}`));
  await Promise.all([ask(), Promise.all(writers).finally(() => (isWriting = false))]);

  expect(answeredSinceKill).toBeGreaterThan(1);
  expect((await call("GET", "/_cluster/health")).number_of_nodes).toBe(NODES.length);
  const { store } = await openTestQuoth(settings);
  expect((await store.totals()).documents).toBe(WRITERS * UPLOADS_EACH + 1);
  for (const document of acknowledged) {
    expect(await store.document(document.id)).toEqual(document);
    expect(await threadsOf(store, document.id)).toHaveLength(THREADS);
  }
});
