import { DatabaseSync, type StatementSyncInstance } from "@photostructure/sqlite";
import { messageOf } from "./errors.ts";

/** A connection that prepares each statement once. A list is passed as JSON, to be read with `json_each`. */
export interface Sqlite {
  /** Runs several statements, which take no values. */
  exec(sql: string): void;
  run(sql: string, ...values: unknown[]): { changes: number; lastInsertRowid: number | bigint };
  rows<Row>(sql: string, ...values: unknown[]): Row[];
  column<Value>(sql: string, ...values: unknown[]): Value[];
  /** Sees one state of the database throughout. */
  read<T>(work: () => T): T;
  /** Takes the write lock at once: a transaction that begins as a reader cannot wait for it later. */
  write<T>(work: () => T): T;
  close(): void;
}

/** The binding gives a failure among a statement's rows no code, but these are SQLite's own fixed words. */
const CODES: Record<string, string> = {
  "attempt to write a readonly database": "SQLITE_READONLY",
  "database disk image is malformed": "SQLITE_CORRUPT",
  "database is locked": "SQLITE_BUSY",
  "database or disk is full": "SQLITE_FULL",
  "disk I/O error": "SQLITE_IOERR",
  "file is not a database": "SQLITE_NOTADB",
};

function allRows(statement: StatementSyncInstance, values: unknown[]): unknown[] {
  try {
    return statement.all(...values);
  } catch (error) {
    throw Object.assign(error as Error, { sqliteCodeName: CODES[messageOf(error)] });
  }
}

/** With an empty location, the database is a temporary one. `timeout` is how long to wait for a lock, in ms. */
export function openSqlite(
  location: string | URL,
  options: { timeout?: number; readOnly?: boolean } = {},
): Sqlite {
  const database = new DatabaseSync(location, options);
  const statements = new Map<string, StatementSyncInstance>();

  function prepared(sql: string, asArrays = false): StatementSyncInstance {
    let statement = statements.get(sql);
    if (!statement) statements.set(sql, (statement = database.prepare(sql)));
    statement.setReturnArrays(asArrays);
    return statement;
  }

  function transaction<T>(begin: string, work: () => T): T {
    if (database.isTransaction) return work();
    prepared(begin).run();
    try {
      const result = work();
      prepared("COMMIT").run();
      return result;
    } finally {
      // After some failures, such as a full disk, SQLite has rolled back by itself.
      if (database.isTransaction) database.exec("ROLLBACK");
    }
  }

  return {
    exec: (sql) => database.exec(sql),
    run: (sql, ...values) => prepared(sql).run(...values),
    rows: <Row>(sql: string, ...values: unknown[]) => allRows(prepared(sql), values) as Row[],
    column: <Value>(sql: string, ...values: unknown[]) =>
      (allRows(prepared(sql, true), values) as [Value][]).map(([value]) => value),
    read: (work) => transaction("BEGIN", work),
    write: (work) => transaction("BEGIN IMMEDIATE", work),
    close() {
      if (!database.isOpen) return;
      try {
        // The binding holds the file until its statements are collected, so the log is emptied into it now.
        database.exec("PRAGMA busy_timeout = 0; PRAGMA wal_checkpoint(TRUNCATE)");
      } catch {
        // The log then stays, and the next connection reads it.
      }
      statements.clear();
      database.close();
    },
  };
}
