import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { Embeddings } from "@langchain/core/embeddings";
import { afterAll, expect, test, vi } from "vitest";
import { dot } from "../../core/vectors.ts";
import { CLI, folderWith, SAMPLES } from "../../testing/workspace.ts";
import { LocalEmbeddings } from "./local-embeddings.ts";

const embedder = new LocalEmbeddings({ threads: 1 });
afterAll(() => embedder.close());

function runningWorkers() {
  const rows = execFileSync("ps", ["-A", "-ww", "-o", "pid=,ppid=,args="], { encoding: "utf8" }).split("\n");
  return rows
    .filter((row) => row.includes("embedding-worker"))
    .map((row) => row.trim().split(/\s+/, 2).map(Number));
}

const workerOf = (parent) =>
  vi.waitUntil(() => runningWorkers().find(([, ppid]) => ppid === parent)?.[0], { timeout: 60_000 });

test("is a LangChain Embeddings whose vectors do not depend on their neighbours", async () => {
  expect(embedder).toBeInstanceOf(Embeddings);
  const [beside, near, far] = await embedder.embedDocuments([
    "a memory leak",
    "memory is never freed",
    "Fold the dough. ".repeat(200),
  ]);
  const alone = await embedder.embedQuery("a memory leak");
  expect(beside).toEqual(alone);
  expect(dot(alone, alone)).toBeCloseTo(1);
  expect(dot(alone, near)).toBeGreaterThan(dot(alone, far) + 0.3);
});

test.runIf(process.platform !== "win32")("a worker that dies is replaced, and its work is done", async () => {
  const texts = Array.from({ length: 40 }, (_, i) => `text number ${i}`);
  await embedder.embedDocuments(["warm"]);
  const worker = await workerOf(process.pid);
  process.kill(worker, "SIGSTOP");
  const vectors = embedder.embedDocuments(texts);
  await new Promise((resolve) => setImmediate(resolve));
  process.kill(worker, "SIGKILL");
  expect((await vectors).at(0)).toEqual(await embedder.embedQuery(texts[0]));
  expect(await vectors).toHaveLength(40);
});

test("a server's questions are embedded in other processes, to the same vectors", async () => {
  const serving = new LocalEmbeddings({ threads: 2, serves: true });
  const texts = ["a memory leak", "Fold the dough.", "a memory leak"];
  const vectors = await Promise.all(texts.map((text) => serving.embedQuery(text)));
  expect(vectors).toEqual(await Promise.all(texts.map((text) => embedder.embedQuery(text))));
  const asking = serving.embedQuery("one more");
  await new Promise((resolve) => process.nextTick(resolve));
  serving.close();
  await expect(asking).rejects.toThrow(/closed/);
});

test.runIf(process.platform !== "win32")("no worker outlives a parent that was killed", async () => {
  const parent = spawn(process.execPath, [CLI, "ingest", SAMPLES, "--data", folderWith(), "--threads", "1"]);
  const worker = await workerOf(parent.pid);
  parent.kill("SIGKILL");
  await once(parent, "exit");
  await vi.waitFor(() => expect(runningWorkers().map(([pid]) => pid)).not.toContain(worker), {
    timeout: 60_000,
  });
});
