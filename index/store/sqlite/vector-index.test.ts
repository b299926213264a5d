import { cpSync, readFileSync, rmSync, statSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, expect, test, vi } from "vitest";
import { digest } from "../../../core/digest.ts";
import { dot, meanDirection } from "../../../core/vectors.ts";
import { folderWith, HAS_HNSW } from "../../../testing/workspace.ts";
import { commitThreads } from "../../../ingest/pipeline/write-document.ts";
import { openSqliteStore } from "./sqlite-store.ts";
import * as graphs from "./vector-graph.ts";

afterEach(() => vi.restoreAllMocks());

const vectorOf = (n) =>
  meanDirection([Float32Array.from(Buffer.from(digest(64, n), "hex"), (byte) => byte - 127.5)]);
const range = (from, to) => Array.from({ length: to - from }, (_, i) => from + i);
const open = (folder, warn = () => {}) => openSqliteStore({ folder, warn });

async function put(store, numbers) {
  const threads = numbers.map((n) => ({
    thread: {
      id: `t${n}`,
      title: "",
      tags: [n % 2 ? "odd" : "even"],
      posts: [{ id: `p${n}`, role: "question", text: "" }],
    },
    hash: `${n}`,
    terms: { title: "", posts: [""] },
    passages: [{ post: 0, key: digest(32, n), vector: vectorOf(n) }],
  }));
  await commitThreads(
    store,
    { id: "d", source: "d", format: "threads", fingerprint: "", model: "m" },
    [threads],
    async () => undefined,
  );
  await store.prepare();
}

async function expectExactTop(store, numbers, tags = []) {
  const vectors = new Map(numbers.map((n) => [n, vectorOf(n)]));
  for (const vector of ["a", "b", "c", numbers.at(-1)].map(vectorOf)) {
    const exact = numbers
      .toSorted((a, b) => dot(vectors.get(b), vector) - dot(vectors.get(a), vector))
      .slice(0, 10);
    const found = await store.candidates({ vector, terms: [], tags, limit: 10 });
    expect(found.map(({ thread }) => thread.id).sort()).toEqual(exact.map((n) => `t${n}`).sort());
  }
}

async function savedStore(numbers) {
  const folder = folderWith();
  const store = await open(folder);
  await put(store, numbers);
  await store.close();
  return folder;
}

test.runIf(HAS_HNSW)("a saved graph at capacity is loaded, grows, and still searches widely", async () => {
  const folder = await savedStore(range(0, 4200));
  const made = vi.spyOn(graphs, "createHnswGraph");
  const store = await open(folder);
  await put(store, range(0, 4201));
  expect(made.mock.calls.map(([, , from]) => Object.keys(from))).toEqual([["file"]]);
  await expectExactTop(store, range(0, 4201));
  await expectExactTop(
    store,
    range(0, 4201).filter((n) => n % 2),
    ["odd"],
  );
  await store.close();
});

test.runIf(HAS_HNSW).each([
  ["removed", (path) => rmSync(path)],
  ["emptied", (path) => truncateSync(path, 0)],
  ["halved", (path) => truncateSync(path, statSync(path).size >> 1)],
  [
    "changed in one byte",
    (path) =>
      writeFileSync(
        path,
        readFileSync(path).map((byte, i) => (i === 103 ? byte ^ 0x7f : byte)),
      ),
  ],
])("a graph file that was %s is rebuilt", async (_, damage) => {
  const folder = await savedStore(range(0, 200));
  const path = join(folder, "vectors.hnsw");
  const whole = readFileSync(path);
  damage(path);
  const store = await open(folder);
  await expectExactTop(store, range(0, 200));
  await store.close();
  expect(statSync(path).size).toBe(whole.length);
});

test("a graph from another history of the store is not believed", async () => {
  const [folder, other] = [await savedStore(range(0, 100)), await savedStore(range(500, 600))];
  cpSync(join(other, "quoth.sqlite"), join(folder, "quoth.sqlite"));
  const store = await open(folder);
  await expectExactTop(store, range(500, 600));
  await store.close();
});

test.each([0.4, 0.9])(
  "with %d of the posts removed by another process, the top is that of exact search",
  async (share) => {
    const folder = await savedStore(range(0, 600));
    const [reader, writer] = [await open(folder), await open(folder)];
    await reader.prepare();
    await put(writer, range(600 * share, 600));
    await reader.prepare();
    await expectExactTop(reader, range(600 * share, 600));
    await Promise.all([reader.close(), writer.close()]);
  },
);

test("without hnswlib-node the search is exact, and says so once", async () => {
  vi.spyOn(graphs, "loadHnswLibrary").mockResolvedValue(undefined);
  const warn = vi.fn();
  const store = await open(folderWith(), warn);
  await put(store, range(0, 300));
  await put(store, range(100, 400));
  await expectExactTop(store, range(100, 400));
  expect(warn.mock.calls).toEqual([[expect.stringContaining("searches exactly")]]);
  await store.close();
});
