import { QuothError } from "../../../core/errors.ts";
import type { Sqlite } from "../../../core/sqlite.ts";
import { vectorFromBytes } from "../../../core/vectors.ts";
import type { CandidateQuery, Store, StoredDocument, StoredThread } from "../store.ts";
import { explain, openDatabase } from "./database.ts";
import { fillThreads, finishDocument, removeDocument, saveVector, stageDocument } from "./document-writer.ts";
import { completion, matchingThreads, termStatistics } from "./keyword-search.ts";
import { createThreadCache, loadThreads } from "./thread-rows.ts";
import { createVectorIndex, type VectorIndex } from "./vector-index.ts";

/** The nearest passages often share threads, so more of them are needed than threads are wanted. */
const PASSAGES_PER_THREAD = 4;
const THREADS_PER_PAGE = 200;

async function attempt<T>(work: () => T | Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw explain(error);
  }
}

function nearestThreads(
  sql: Sqlite,
  vectors: VectorIndex,
  { vector, tags, limit }: CandidateQuery,
): number[] {
  return sql.column(
    `SELECT p.thread FROM json_each(:nearest) near CROSS JOIN passages p ON p.vector = near.value
     WHERE :tags = '[]' OR EXISTS (SELECT 1 FROM tags WHERE thread = p.thread AND +tag IN (SELECT value FROM json_each(:tags)))
     GROUP BY p.thread ORDER BY min(near.key), p.thread LIMIT :limit`,
    {
      nearest: JSON.stringify(vectors.nearest(vector, limit * PASSAGES_PER_THREAD, tags)),
      tags: JSON.stringify(tags),
      limit,
    },
  );
}

type Backlog = Awaited<ReturnType<Store["backlog"]>>;

/** Inside a JSON string a quote is escaped, so these characters can only be the key. */
function backlog(sql: Sqlite): Backlog {
  const query = `SELECT count(*) AS documents, total(terms) AS terms FROM documents WHERE instr(json, '"unfinished":{')`;
  return { ...(sql.rows<Backlog>(query)[0] as Backlog) };
}

/** Page by page, since a statement left open would block the caller's own writes. */
async function* threadsOf(sql: Sqlite, documentId: string): AsyncIterable<StoredThread> {
  const version = (): string | undefined =>
    sql.column<string>("SELECT json_remove(json, '$.unfinished') FROM documents WHERE id = ?", documentId)[0];
  const first = await attempt(version);
  for (let from = 0; ; from += THREADS_PER_PAGE) {
    const page = await attempt(() =>
      sql.read(() => {
        if (version() !== first)
          throw new QuothError("unavailable", "A document changed while it was read. Try again.");
        const keys = "SELECT key FROM threads WHERE document = ? AND position >= ? ORDER BY position LIMIT ?";
        return loadThreads(sql, sql.column(keys, documentId, from, THREADS_PER_PAGE));
      }),
    );
    yield* page;
    if (page.length < THREADS_PER_PAGE) return;
  }
}

/** Opens the store in this folder, and makes it if there is none. */
export async function openSqliteStore(options: {
  folder: string;
  warn(message: string): void;
}): Promise<Store> {
  const sql = await attempt(() => openDatabase(options.folder));
  const vectors = createVectorIndex(sql, options.folder, options.warn);
  const cachedThreads = createThreadCache(sql);
  const read = <T>(work: () => T): Promise<T> => attempt(() => sql.read(work));
  const parsed = <T>(query: string, ...values: unknown[]): T[] =>
    sql.column<string>(query, ...values).map((json) => JSON.parse(json) as T);

  return {
    totals: () =>
      read(() => {
        const [counts] = sql.rows<{ documents: number; threads: number; answers: number }>(
          "SELECT count(*) AS documents, total(threads) AS threads, total(answers) AS answers FROM documents",
        );
        const models = sql.column<string>(
          "SELECT model FROM documents GROUP BY model ORDER BY total(threads) DESC, model",
        );
        return { documents: 0, threads: 0, answers: 0, ...counts, models };
      }),
    documents: ({ offset, limit } = { offset: 0, limit: -1 }) =>
      read(() => parsed("SELECT json FROM documents ORDER BY source, id LIMIT ? OFFSET ?", limit, offset)),
    document: (id) => read(() => parsed<StoredDocument>("SELECT json FROM documents WHERE id = ?", id)[0]),
    content: (id) =>
      read(() => sql.column<Uint8Array>("SELECT bytes FROM contents WHERE document = ?", id)[0]),
    async draftDocument() {
      const staged = await attempt(() => stageDocument(sql));
      return {
        add: (threads) => attempt(() => staged.add(threads)),
        commit: (document, content) => attempt(() => staged.commit(document, content)),
        commitSoFar: (document) => attempt(() => staged.commit(document)),
        discard: () => attempt(() => staged.discard()),
      };
    },
    removeDocument: (id) => attempt(() => removeDocument(sql, id)),

    fillThreads: (threads) => attempt(() => fillThreads(sql, threads)),
    finishDocument: (document) => attempt(() => finishDocument(sql, document)),
    backlog: () => read(() => backlog(sql)),

    threads: (ids) =>
      read(() =>
        loadThreads(
          sql,
          sql.column(
            "SELECT key FROM threads WHERE id IN (SELECT value FROM json_each(?))",
            JSON.stringify(ids),
          ),
        ),
      ),
    threadsOf: (documentId) => threadsOf(sql, documentId),
    tags: (limit) =>
      read(() =>
        sql.rows(
          "SELECT tag, count(*) AS threads FROM tags GROUP BY tag ORDER BY threads DESC, tag LIMIT ?",
          limit,
        ),
      ),

    vectors: (keys) =>
      read(() => {
        const query = "SELECT key, bytes FROM vectors WHERE key IN (SELECT value FROM json_each(?))";
        const rows = sql.rows<{ key: string; bytes: Uint8Array }>(query, JSON.stringify(keys));
        return new Map(rows.map(({ key, bytes }) => [key, vectorFromBytes(bytes)]));
      }),
    saveVectors: (made) =>
      attempt(() => sql.write(() => made.forEach((vector, key) => saveVector(sql, key, vector)))),

    completion: (prefix) => read(() => completion(sql, prefix)),
    termStatistics: (terms, correctable) => read(() => termStatistics(sql, terms, correctable)),
    async candidates(query) {
      await attempt(() => vectors.whenUsable(() => backlog(sql).documents > 0));
      return read(() => {
        const keys = [
          ...nearestThreads(sql, vectors, query),
          ...matchingThreads(sql, query.terms, query.tags, query.limit),
        ];
        return cachedThreads([...new Set(keys)]);
      });
    },

    records: (kind) => read(() => parsed("SELECT json FROM records WHERE kind = ? ORDER BY id", kind)),
    putRecord: (kind, record) =>
      attempt(
        () =>
          void sql.run(
            "INSERT OR REPLACE INTO records VALUES (?, ?, ?)",
            kind,
            record.id,
            JSON.stringify(record),
          ),
      ),
    removeRecord: (kind, id) =>
      attempt(() => void sql.run("DELETE FROM records WHERE kind = ? AND id = ?", kind, id)),

    prepare: () => attempt(() => vectors.catchUp()),
    async close() {
      await vectors.close();
      sql.close();
    },
  };
}
