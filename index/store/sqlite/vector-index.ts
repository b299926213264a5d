import { setImmediate as yieldToOthers, setTimeout as sleep } from "node:timers/promises";
import type { Sqlite } from "../../../core/sqlite.ts";
import { type Vector, vectorFromBytes } from "../../../core/vectors.ts";
import { readGraphFile, type Revision, writeGraphFile } from "./graph-file.ts";
import {
  createExactGraph,
  createHnswGraph,
  loadHnswLibrary,
  nearestExactly,
  type VectorGraph,
} from "./vector-graph.ts";

/** Under a filter that leaves fewer vectors than this, reading them all is quicker than walking the graph. */
const EXACT_BELOW = 2000;
/** Adding this many takes long enough that silence would look like a hang. */
const MANY_VECTORS = 30_000;
const ADDS_BETWEEN_YIELDS = 8;
/** The search that notices a change waits this long for it. Keywords find new threads meanwhile. */
const CATCH_UP_WAIT_MS = 250;

export interface VectorIndex {
  /** Brings the graph up to date with SQLite. */
  catchUp(): Promise<void>;
  /** Resolves when a search may start. */
  whenUsable(): Promise<void>;
  /** Ids of the nearest vectors, nearest first. */
  nearest(vector: Vector, count: number, tags: string[]): number[];
  close(): Promise<void>;
}

/** The HNSW graph: a cache of the vectors that passages use, which follows every process's writes. */
export function createVectorIndex(sql: Sqlite, folder: string, warn: (message: string) => void): VectorIndex {
  let library: ReturnType<typeof loadHnswLibrary> | undefined;
  let state: { graph: VectorGraph; labels: Set<number> } | undefined;
  let revision: Revision | undefined;
  let savedToken: string | undefined;
  let catchingUp: Promise<void> | undefined;
  let closed = false;
  let lastFilter: { key: string; allowed: Set<number> } | undefined;

  const latestRevision = (): Revision =>
    sql.rows<Revision>("SELECT id, token FROM revisions ORDER BY id DESC LIMIT 1")[0] ?? { id: 0, token: "" };

  const readVectors = (ids: number[]): [number, Vector][] =>
    sql
      .rows<{ id: number; bytes: Uint8Array }>(
        "SELECT id, bytes FROM vectors WHERE id IN (SELECT value FROM json_each(?))",
        JSON.stringify(ids),
      )
      .map(({ id, bytes }) => [id, vectorFromBytes(bytes)]);

  async function start(): ReturnType<typeof loadHnswLibrary> {
    const hnsw = await loadHnswLibrary();
    if (!hnsw) {
      warn(
        "hnswlib-node is not installed, so Quoth searches exactly. Each 1,000 answers add about 3 ms to a search, so it matters from about 10,000 on. To get it, install a C++ compiler, delete node_modules, and install again.",
      );
      return undefined;
    }
    const saved = readGraphFile(folder, (file, dimensions) => createHnswGraph(hnsw, dimensions, { file }));
    // A graph from a history that this store does not share, as after a restore, has other vectors under its labels.
    if (
      saved &&
      sql.column("SELECT 1 FROM revisions WHERE id = :id AND token = :token", saved.revision).length > 0
    ) {
      state = { graph: saved.graph, labels: new Set(saved.labels) };
      savedToken = (revision = saved.revision).token;
    }
    return hnsw;
  }

  async function update(): Promise<void> {
    const hnsw = await (library ??= start());
    while (!closed && latestRevision().token !== revision?.token) {
      const [target, wanted, dimensions] = sql.read(() => {
        const ids = sql.column<number>("SELECT DISTINCT vector FROM passages");
        return [latestRevision(), new Set(ids), readVectors(ids.slice(-1))[0]?.[1].length ?? 1] as const;
      });
      for (const label of state?.labels ?? []) {
        if (wanted.has(label)) continue;
        state?.graph.remove(label);
        state?.labels.delete(label);
      }
      // Removed vectors stay in the graph as waypoints. Once they are the most of it, it is built anew.
      const next =
        state?.graph.dimensions === dimensions && state.labels.size * 2 >= state.graph.slots()
          ? state
          : {
              graph: hnsw
                ? createHnswGraph(hnsw, dimensions, { capacity: wanted.size })
                : createExactGraph(dimensions),
              labels: new Set<number>(),
            };
      const missing = [...wanted].filter((label) => !next.labels.has(label));
      if (hnsw && missing.length >= MANY_VECTORS)
        warn(`Adding ${missing.length} passages to the search graph. This can take some minutes.`);
      for (let i = 0; i < missing.length; i += ADDS_BETWEEN_YIELDS) {
        for (const [label, vector] of readVectors(missing.slice(i, i + ADDS_BETWEEN_YIELDS))) {
          if (vector.length !== dimensions) continue;
          next.graph.add(label, vector);
          next.labels.add(label);
        }
        await yieldToOthers();
        if (closed) return;
      }
      state = next;
      revision = target;
    }
  }

  const catchUp = (): Promise<void> => (catchingUp ??= update().finally(() => (catchingUp = undefined)));

  function taggedVectors(tags: string[]): Set<number> {
    const key = JSON.stringify([latestRevision().token, tags]);
    if (lastFilter?.key !== key) {
      const ids = sql.column<number>(
        "SELECT vector FROM tags JOIN passages USING (thread) WHERE tag IN (SELECT value FROM json_each(?))",
        JSON.stringify(tags),
      );
      lastFilter = { key, allowed: new Set(ids) };
    }
    return lastFilter.allowed;
  }

  function save(): void {
    if (!state || !revision || revision.token === savedToken || revision.id === 0) return;
    writeGraphFile(folder, state.graph, {
      revision,
      dimensions: state.graph.dimensions,
      labels: [...state.labels],
    });
    savedToken = revision.token;
  }

  return {
    catchUp,
    async whenUsable() {
      if (!state?.labels.size) return catchUp();
      if (catchingUp || latestRevision().token === revision?.token) return;
      await Promise.race([catchUp(), sleep(CATCH_UP_WAIT_MS, undefined, { ref: false })]);
    },
    nearest(vector, count, tags) {
      if (state?.graph.dimensions !== vector.length) return [];
      const allowed = tags.length > 0 ? taggedVectors(tags) : undefined;
      if (allowed && allowed.size < EXACT_BELOW)
        return nearestExactly(readVectors([...allowed]), vector, count);
      return state.graph.nearest(vector, count, allowed);
    },
    async close() {
      closed = true;
      await catchingUp?.catch(() => {});
      save();
    },
  };
}
