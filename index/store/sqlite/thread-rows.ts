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
