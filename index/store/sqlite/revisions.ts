import { randomUUID } from "node:crypto";
import type { Sqlite } from "../../../core/sqlite.ts";

/** One change of the passages. The token tells it from a change of the same number in another store's history. */
export interface Revision {
  id: number;
  token: string;
}

/**
 * Give `firstAdded`, the lowest id of the vectors that came into use, if none went out of use. It is kept in the
 * token, and lets a graph follow an ingest without reading the whole store for each batch.
 */
export function recordRevision(sql: Sqlite, firstAdded?: number): void {
  const token = firstAdded === undefined ? randomUUID() : `${randomUUID()}+${firstAdded}`;
  sql.run("INSERT INTO revisions (token) VALUES (?)", token);
}

export function latestRevision(sql: Sqlite): Revision {
  return (
    sql.rows<Revision>("SELECT id, token FROM revisions ORDER BY id DESC LIMIT 1")[0] ?? { id: 0, token: "" }
  );
}

/** The lowest id of the vectors that came into use since then. Undefined if anything else has changed. */
export function firstAddedSince(sql: Sqlite, { id }: Revision): number | undefined {
  const tokens = sql.column<string>("SELECT token FROM revisions WHERE id > ?", id);
  const first = tokens.reduce((least, token) => Math.min(least, Number(token.split("+")[1])), Infinity);
  return Number.isFinite(first) ? first : undefined;
}
