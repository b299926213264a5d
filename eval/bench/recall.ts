import { cp, rm } from "node:fs/promises";
import { join } from "node:path";
import { digest } from "../../core/digest.ts";
import { mean } from "../../core/maths.ts";
import { seededRandom } from "../../core/random.ts";
import type { Sqlite } from "../../core/sqlite.ts";
import { meanDirection, type Vector, vectorFromBytes } from "../../core/vectors.ts";
import { mapBatches } from "../../ingest/pipeline/batches.ts";
import { commitThreads } from "../../ingest/pipeline/write-document.ts";
import { openDatabase } from "../../index/store/sqlite/database.ts";
import { loadHnswLibrary, nearestExactly } from "../../index/store/sqlite/vector-graph.ts";
import { createVectorIndex, type VectorIndex } from "../../index/store/sqlite/vector-index.ts";
import type { IndexedThread } from "../../index/store/store.ts";
import { embedText } from "../../models/embedding/embedder.ts";
import { LocalEmbeddings } from "../../models/embedding/local-embeddings.ts";
import { rounded } from "../scoring/figures.ts";
import { type StoreFacts, withLocalStore } from "./stored.ts";

const QUERIES = 100;
const NEAREST = 10;
const TAG = "one-in-ten";
const EDITED_SHARE = 0.3;
/** Leaves an edited passage at a cosine of about 0.95 to its old self. */
const EDIT_NOISE = 0.06;

export interface Recall {
  whole: number;
  /** Among a tenth of the threads. */
  filtered: number;
  /** After 30% of the threads have had every vector replaced. */
  edited: number;
}

function recallOf(sql: Sqlite, index: VectorIndex, queries: Vector[], tags: string[]): number {
  const tagged = tags.length > 0 ? "JOIN tags USING (thread) WHERE tag = ?" : "";
  const vectors = sql
    .rows<{ id: number; bytes: Uint8Array }>(
      `SELECT id, bytes FROM vectors WHERE id IN (SELECT vector FROM passages ${tagged})`,
      ...tags,
    )
    .map(({ id, bytes }): [number, Vector] => [id, vectorFromBytes(bytes)]);
  const shares = queries.map((query) => {
    const found = new Set(index.nearest(query, NEAREST, tags));
    return mean(nearestExactly(vectors, query, NEAREST).map((id) => Number(found.has(id))));
  });
  return rounded(mean(shares));
}

/** Edits threads as an ingest of changed text would, but moves their vectors at random rather than embed anything. */
async function editThreads(folder: string): Promise<void> {
  const random = seededRandom(1);
  const edited = ({ thread, hash, terms, passages }: IndexedThread): IndexedThread => ({
    thread,
    terms,
    hash: `edited-${hash}`,
    passages: passages.map(({ post, key, vector }) => ({
      post,
      key: digest(32, key),
      vector: meanDirection([vector.map((value) => value + (random() - 0.5) * EDIT_NOISE)]),
    })),
  });
  await withLocalStore(folder, async (store) => {
    for (const document of await store.documents()) {
      const batches = mapBatches(store.threadsOf(document.id), async (batch) =>
        batch.map(({ document, position, ...one }) => (random() < EDITED_SHARE ? edited(one) : one)),
      );
      await commitThreads(store, document, batches, () => store.content(document.id));
    }
  });
}

/** How many of a query's ten nearest vectors the HNSW graph finds. It works on a copy of the store. */
export async function measureRecall({ data, model, queries }: StoreFacts, scratch: string): Promise<Recall> {
  if (!(await loadHnswLibrary()))
    throw new Error("hnswlib-node is not installed, so Quoth searches exactly.");
  const embedder = new LocalEmbeddings({ model });
  const vectors: Vector[] = [];
  for (const query of queries.slice(0, QUERIES)) vectors.push(await embedText(embedder, query));

  const copy = join(scratch, "recall");
  // The last connection to close deletes SQLite's side files, and a server that was just stopped may still have one.
  const held = openDatabase(data);
  await cp(data, copy, { recursive: true, dereference: true }).finally(() => held.close());
  const sql = openDatabase(copy);
  try {
    const index = createVectorIndex(sql, copy, console.error);
    sql.run("INSERT OR IGNORE INTO tags SELECT ?, key FROM threads WHERE position % 10 = 0", TAG);
    await index.catchUp();
    const [whole, filtered] = [recallOf(sql, index, vectors, []), recallOf(sql, index, vectors, [TAG])];
    await editThreads(copy);
    await index.catchUp();
    return { whole, filtered, edited: recallOf(sql, index, vectors, []) };
  } finally {
    sql.close();
    await rm(copy, { recursive: true, force: true });
  }
}
