import { randomUUID } from "node:crypto";
import { deserialize, serialize } from "node:v8";
import type { Sqlite } from "../../../core/sqlite.ts";
import { type Vector, vectorToBytes } from "../../../core/vectors.ts";
import { allTerms, renewedTerms, type ThreadTerms } from "../../thread-terms.ts";
import { type IndexedThread, type Passage, type StoredDocument, unfinishedHash } from "../store.ts";
import { recordRevision } from "./revisions.ts";

/** Term counts are gathered in memory and written once this many have changed. */
const PENDING_TERMS = 200_000;

export function saveVector(sql: Sqlite, key: string, vector: Vector): number {
  const [id] = sql.column<number>("SELECT id FROM vectors WHERE key = ?", key);
  return (
    id ??
    Number(
      sql.run("INSERT INTO vectors (key, bytes) VALUES (?, ?)", key, vectorToBytes(vector)).lastInsertRowid,
    )
  );
}

function insertPassages(sql: Sqlite, thread: number | bigint, passages: Passage[]): void {
  passages.forEach(({ post, key, vector }, i) => {
    sql.run("INSERT INTO passages VALUES (?, ?, ?, ?)", thread, i, post, saveVector(sql, key, vector));
  });
}

/** Returns the ids of their vectors. */
function deletePassages(sql: Sqlite, thread: number): number[] {
  return sql.column("DELETE FROM passages WHERE thread = ? RETURNING vector", thread);
}

function deleteUnusedVectors(sql: Sqlite, ids: Iterable<number>): void {
  for (const id of ids)
    sql.run(
      "DELETE FROM vectors WHERE id = ? AND NOT EXISTS (SELECT 1 FROM passages WHERE vector = ?)",
      id,
      id,
    );
}

interface Revision {
  insert(documentId: string, position: number, thread: IndexedThread): void;
  remove(key: number): void;
  replaceTerms(key: number, old: ThreadTerms, terms: ThreadTerms): void;
}

/** Changes threads in one transaction, and keeps the term counts and the vectors in step with them. */
function revise<T>(sql: Sqlite, work: (revision: Revision) => T): T {
  const termChanges = new Map<string, number>();
  const releasedVectors = new Set<number>();

  function writeTerms(): void {
    for (const term of [...termChanges.keys()].sort()) {
      const change = termChanges.get(term) as number;
      if (change === 0) continue;
      sql.run(
        "INSERT INTO terms VALUES (?, ?) ON CONFLICT DO UPDATE SET threads = threads + excluded.threads",
        term,
        change,
      );
      if (change < 0) sql.run("DELETE FROM terms WHERE term = ? AND threads <= 0", term);
    }
    termChanges.clear();
  }

  function countTerms(terms: string[], change: number): void {
    for (const term of new Set(terms)) termChanges.set(term, (termChanges.get(term) ?? 0) + change);
    if (termChanges.size > PENDING_TERMS) writeTerms();
  }

  const revision: Revision = {
    insert(documentId, position, { thread, hash, terms, passages }) {
      const words = allTerms(terms);
      const key = sql.run(
        "INSERT INTO threads (id, document, position, hash, length, json, terms) VALUES (?, ?, ?, ?, ?, ?, ?)",
        ...[
          thread.id,
          documentId,
          position,
          hash,
          words.length,
          JSON.stringify(thread),
          JSON.stringify(terms),
        ],
      ).lastInsertRowid;
      sql.run("INSERT INTO keywords (rowid, terms) VALUES (?, ?)", BigInt(key), words.join(" "));
      countTerms(words, 1);
      for (const tag of thread.tags) sql.run("INSERT OR IGNORE INTO tags VALUES (?, ?)", tag, key);
      insertPassages(sql, key, passages);
    },
    remove(key) {
      const [terms] = sql.column<string>("DELETE FROM threads WHERE key = ? RETURNING terms", key);
      countTerms(allTerms(JSON.parse(terms as string) as ThreadTerms), -1);
      sql.run("DELETE FROM keywords WHERE rowid = ?", BigInt(key));
      sql.run("DELETE FROM tags WHERE thread = ?", key);
      for (const id of deletePassages(sql, key)) releasedVectors.add(id);
    },
    replaceTerms(key, old, terms) {
      const words = allTerms(terms);
      sql.run(
        "UPDATE threads SET length = ?, terms = ? WHERE key = ?",
        words.length,
        JSON.stringify(terms),
        key,
      );
      sql.run("UPDATE keywords SET terms = ? WHERE rowid = ?", words.join(" "), BigInt(key));
      countTerms(allTerms(old), -1);
      countTerms(words, 1);
    },
  };

  return sql.write(() => {
    const result = work(revision);
    writeTerms();
    deleteUnusedVectors(sql, releasedVectors);
    recordRevision(sql);
    return result;
  });
}

export function removeDocument(sql: Sqlite, id: string): boolean {
  return revise(sql, (revision) => {
    for (const key of sql.column<number>("SELECT key FROM threads WHERE document = ?", id))
      revision.remove(key);
    sql.run("DELETE FROM contents WHERE document = ?", id);
    return sql.run("DELETE FROM documents WHERE id = ?", id).changes > 0;
  });
}

/** Gives the threads of an earlier format the terms of today. */
export function renewTerms(sql: Sqlite): void {
  const keys = sql.column<number>("SELECT key FROM threads");
  if (keys.length === 0) return;
  revise(sql, (revision) => {
    for (const key of keys) {
      type Row = { json: string; terms: string };
      const row = sql.rows<Row>("SELECT json, terms FROM threads WHERE key = ?", key)[0] as Row;
      const old = JSON.parse(row.terms) as ThreadTerms;
      const terms = renewedTerms(row.json, old);
      if (terms) revision.replaceTerms(key, old, terms);
    }
    sql.run("UPDATE documents SET terms = (SELECT total(length) FROM threads WHERE document = documents.id)");
  });
}

export function fillThreads(sql: Sqlite, threads: IndexedThread[]): void {
  sql.write(() => {
    let firstAdded = Infinity;
    for (const { thread, hash, passages } of threads) {
      const update = "UPDATE threads SET hash = ? WHERE id = ? AND hash = ? RETURNING key";
      const [key] = sql.column<number>(update, hash, thread.id, unfinishedHash(hash));
      if (key === undefined) continue;
      for (const passage of passages) {
        const id = saveVector(sql, passage.key, passage.vector);
        if (id < firstAdded && sql.column("SELECT 1 FROM passages WHERE vector = ? LIMIT 1", id).length === 0)
          firstAdded = id;
      }
      const released = deletePassages(sql, key);
      insertPassages(sql, key, passages);
      deleteUnusedVectors(sql, released);
    }
    if (firstAdded < Infinity) recordRevision(sql, firstAdded);
  });
}

export function finishDocument(sql: Sqlite, document: StoredDocument): boolean {
  const [before, after] = [document, { ...document, unfinished: undefined }].map((one) =>
    JSON.stringify(one),
  );
  return (
    sql.run("UPDATE documents SET json = ? WHERE id = ? AND json = ?", after, document.id, before).changes > 0
  );
}

export interface StagedDocument {
  add(threads: IndexedThread[]): void;
  /** May be called again, after more threads were added. */
  commit(document: StoredDocument, content?: Uint8Array): void;
  discard(): void;
}

/** Threads wait in a temporary table: it is on disk, locks nobody out, and vanishes with a killed process. */
export function stageDocument(sql: Sqlite): StagedDocument {
  const draft = randomUUID();
  let staged = 0;
  sql.run(
    `CREATE TEMP TABLE IF NOT EXISTS staged (
       draft TEXT, position INTEGER, id TEXT, hash TEXT, thread BLOB, PRIMARY KEY (draft, position))`,
  );

  function replaceThreads(documentId: string, revision: Revision): void {
    type Old = { key: number; id: string; hash: string; position: number };
    const rows = sql.rows<Old>("SELECT key, id, hash, position FROM threads WHERE document = ?", documentId);
    const stale = new Map(rows.map((row) => [row.id, row]));
    for (let position = 0; position < staged; position++) {
      const where = "FROM staged WHERE draft = ? AND position = ?";
      const { id, hash } = sql.rows<Old>(`SELECT id, hash ${where}`, draft, position)[0] as Old;
      const old = stale.get(id);
      stale.delete(id);
      if (old?.hash === hash) {
        if (old.position !== position)
          sql.run("UPDATE threads SET position = ? WHERE key = ?", position, old.key);
        continue;
      }
      if (old) revision.remove(old.key);
      const [bytes] = sql.column<Uint8Array>(`SELECT thread ${where}`, draft, position);
      revision.insert(documentId, position, deserialize(bytes as Uint8Array) as IndexedThread);
    }
    for (const { key } of stale.values()) revision.remove(key);
  }

  return {
    add(threads) {
      sql.read(() => {
        for (const thread of threads) {
          sql.run(
            "INSERT INTO staged VALUES (?, ?, ?, ?, ?)",
            draft,
            staged++,
            thread.thread.id,
            thread.hash,
            serialize(thread),
          );
        }
      });
    },
    commit(document, content) {
      const { id, source, model, threads, answers } = document;
      revise(sql, (revision) => {
        replaceThreads(id, revision);
        const [terms] = sql.column<number>("SELECT total(length) FROM threads WHERE document = ?", id);
        const row = [id, source, model, threads, answers, terms, JSON.stringify(document)];
        sql.run("INSERT OR REPLACE INTO documents VALUES (?, ?, ?, ?, ?, ?, ?)", ...row);
        sql.run("DELETE FROM contents WHERE document = ?", id);
        if (content) sql.run("INSERT INTO contents VALUES (?, ?)", id, Buffer.from(content));
      });
    },
    discard() {
      sql.run("DELETE FROM staged WHERE draft = ?", draft);
    },
  };
}
