import { setImmediate as yieldToOthers, setTimeout as sleep } from "node:timers/promises";
import type { Sqlite } from "../../../core/sqlite.ts";
import { type Vector, vectorFromBytes } from "../../../core/vectors.ts";
import { readGraphFile, writeGraphFile } from "./graph-file.ts";
import { firstAddedSince, latestRevision, type Revision } from "./revisions.ts";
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
  /** Brings the graph up to date with all that SQLite held when this was called. */
  catchUp(): Promise<void>;
  /** Resolves when a search may start. While an ingest runs there is always a change, and none is waited for. */
  whenUsable(isIngesting: () => boolean): Promise<void>;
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

  /** Takes the vectors that are no longer used out of the graph. Returns the graph to add to, and those in use. */
  function prune(hnsw: Awaited<typeof library>): [NonNullable<typeof state>, number[]] {
    const ids = sql.column<number>("SELECT DISTINCT vector FROM passages");
    const [wanted, dimensions] = [new Set(ids), readVectors(ids.slice(-1))[0]?.[1].length ?? 1];
    for (const label of state?.labels ?? []) {
      if (wanted.has(label)) continue;
      state?.graph.remove(label);
      state?.labels.delete(label);
    }
    // Removed vectors stay in the graph as waypoints. Once they are the most of it, it is built anew.
    if (state?.graph.dimensions === dimensions && state.labels.size * 2 >= state.graph.slots())
      return [state, ids];
    const graph = hnsw
      ? createHnswGraph(hnsw, dimensions, { capacity: ids.length })
      : createExactGraph(dimensions);
    return [{ graph, labels: new Set() }, ids];
  }

  async function update(): Promise<void> {
    const hnsw = await (library ??= start());
    if (closed || latestRevision(sql).token === revision?.token) return;
    const [target, next, wanted] = sql.read(() => {
      const from = revision && firstAddedSince(sql, revision);
      if (from === undefined || !state?.labels.size) return [latestRevision(sql), ...prune(hnsw)] as const;
      const added = sql.column<number>("SELECT DISTINCT vector FROM passages WHERE vector >= ?", from);
      return [latestRevision(sql), state, added] as const;
    });
    const missing = wanted.filter((label) => !next.labels.has(label));
    if (hnsw && missing.length >= MANY_VECTORS)
      warn(`Adding ${missing.length} passages to the search graph. This can take some minutes.`);
    for (let i = 0; i < missing.length; i += ADDS_BETWEEN_YIELDS) {
      for (const [label, vector] of readVectors(missing.slice(i, i + ADDS_BETWEEN_YIELDS))) {
        if (vector.length !== next.graph.dimensions) continue;
        next.graph.add(label, vector);
        next.labels.add(label);
      }
      await yieldToOthers();
      if (closed) return;
    }
    state = next;
    revision = target;
  }

  async function catchUp(): Promise<void> {
    // An update that is under way may have begun before the change that the caller knows of.
    if (catchingUp) await catchingUp;
    await (catchingUp ??= update().finally(() => (catchingUp = undefined)));
  }

  function taggedVectors(tags: string[]): Set<number> {
    const key = JSON.stringify([latestRevision(sql).token, tags]);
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
    async whenUsable(isIngesting) {
      if (!state?.labels.size) return catchUp();
      if (catchingUp || latestRevision(sql).token === revision?.token) return;
      await Promise.race([catchUp(), sleep(isIngesting() ? 0 : CATCH_UP_WAIT_MS, undefined, { ref: false })]);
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
