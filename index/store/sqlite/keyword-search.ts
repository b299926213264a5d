import type { Sqlite } from "../../../core/sqlite.ts";
import { prefixOf } from "../../../text/prefixes.ts";
import { oneEditAway } from "../../../text/spelling.ts";
import type { TermStatistics } from "../store.ts";

/** Quoted, a term is never read as FTS5 syntax. */
function phraseOf(term: string): string {
  const prefix = prefixOf(term);
  return `"${(prefix ?? term).replaceAll('"', '""')}"${prefix ? "*" : ""}`;
}

/** The known ones of these terms, commonest first. */
function countTerms(sql: Sqlite, terms: string[]): { term: string; threads: number }[] {
  return sql.rows(
    "SELECT term, threads FROM terms WHERE term IN (SELECT value FROM json_each(?)) ORDER BY threads DESC, term",
    JSON.stringify(terms),
  );
}

export function termStatistics(sql: Sqlite, terms: string[], correctable: string[]): TermStatistics {
  const [{ threads, length } = { threads: 0, length: 0 }] = sql.rows<{ threads: number; length: number }>(
    "SELECT (SELECT count(*) FROM threads) AS threads, total(terms) AS length FROM documents",
  );
  const counts = new Map(countTerms(sql, terms).map((row) => [row.term, row.threads]));
  for (const term of terms.filter(prefixOf)) {
    const [count] = sql.column<number>(
      "SELECT count(*) FROM keywords WHERE keywords MATCH ?",
      phraseOf(term),
    );
    if (count) counts.set(term, count);
  }
  const corrections = new Map<string, string>();
  for (const unknown of correctable.filter((term) => !counts.has(term))) {
    const [nearest] = countTerms(sql, oneEditAway(unknown));
    if (!nearest) continue;
    corrections.set(unknown, nearest.term);
    counts.set(nearest.term, nearest.threads);
  }
  return { threads, meanLength: length / (threads || 1), counts, corrections };
}

export function completion(sql: Sqlite, prefix: string): string | undefined {
  const range = [prefix, `${prefix}\u{10ffff}`];
  return sql.column<string>(
    "SELECT term FROM terms WHERE term >= ? AND term < ? ORDER BY threads DESC, term LIMIT 1",
    ...range,
  )[0];
}

/** The keys of the threads that BM25 puts first. */
export function matchingThreads(sql: Sqlite, terms: string[], tags: string[], limit: number): number[] {
  if (terms.length === 0) return [];
  const match = terms.map(phraseOf).join(" OR ");
  // The `+` keeps SQLite from running the match once for each tagged thread.
  return sql.column(
    `SELECT rowid FROM keywords WHERE keywords MATCH :match
       AND (:tags = '[]' OR +rowid IN (SELECT thread FROM tags WHERE tag IN (SELECT value FROM json_each(:tags))))
     ORDER BY bm25(keywords) LIMIT :limit`,
    { match, tags: JSON.stringify(tags), limit },
  );
}
