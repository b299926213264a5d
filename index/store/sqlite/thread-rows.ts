import { sum } from "../../../core/maths.ts";
import type { Sqlite } from "../../../core/sqlite.ts";
import type { CleanThread } from "../../../core/thread.ts";
import { vectorFromBytes } from "../../../core/vectors.ts";
import type { IndexedThread, StoredThread } from "../store.ts";

interface ThreadRow {
  key: number;
  document: string;
  source: string;
  model: string;
  position: number;
  hash: string;
  json: string;
  terms: string;
}

/** Call it inside a transaction, so that a thread and its passages are of one version. */
export function loadThreads(sql: Sqlite, keys: number[]): StoredThread[] {
  const rows = sql.rows<ThreadRow>(
    `SELECT t.key, t.document, d.source, d.model, t.position, t.hash, t.json, t.terms
     FROM json_each(?) wanted CROSS JOIN threads t ON t.key = wanted.value JOIN documents d ON d.id = t.document`,
    JSON.stringify(keys),
  );
  return rows.map((row) => ({
    thread: JSON.parse(row.json) as CleanThread,
    hash: row.hash,
    terms: JSON.parse(row.terms) as IndexedThread["terms"],
    document: { id: row.document, source: row.source, model: row.model },
    position: row.position,
    passages: sql
      .rows<{ post: number; key: string; bytes: Uint8Array }>(
        `SELECT p.post, v.key, v.bytes FROM passages p JOIN vectors v ON v.id = p.vector
         WHERE p.thread = ? ORDER BY p.position`,
        row.key,
      )
      .map(({ post, key, bytes }) => ({ post, key, vector: vectorFromBytes(bytes) })),
  }));
}

/** Those of a store of about 1,000 answers all fit. */
const REMEMBERED_BYTES = 24 * 2 ** 20;

function bytesOf({ thread, passages }: StoredThread): number {
  // The text stands in its terms again, and a vector has an object and a key around it.
  return (
    sum(thread.posts.map(({ text }) => 500 + 3 * text.length)) +
    sum(passages.map(({ vector }) => 300 + vector.byteLength))
  );
}

/**
 * Like `loadThreads`, but it gives the same objects again until any process writes to the store. So a search also finds
 * again what an earlier one worked out about a thread.
 */
export function createThreadCache(sql: Sqlite): (keys: number[]) => StoredThread[] {
  const recent = new Map<number, StoredThread>();
  let [version, bytes]: [string | undefined, number] = [undefined, 0];
  return (keys) => {
    const [now] = sql.column<string>(
      "SELECT data_version || ' ' || total_changes() FROM pragma_data_version",
    );
    if (now !== version || bytes > REMEMBERED_BYTES) {
      recent.clear();
      [version, bytes] = [now, 0];
    }
    return keys.flatMap((key) => {
      const stored = recent.get(key) ?? loadThreads(sql, [key])[0];
      if (stored && !recent.has(key)) {
        recent.set(key, stored);
        bytes += bytesOf(stored);
      }
      return stored ?? [];
    });
  };
}
