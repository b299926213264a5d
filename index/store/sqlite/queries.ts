import type Sqlite from "better-sqlite3";
import type { Database } from "./database.ts";

/** SQL with each statement prepared once. A list is passed as JSON, to be read with `json_each`. */
export interface Queries {
  run(sql: string, ...values: unknown[]): Sqlite.RunResult;
  rows<Row>(sql: string, ...values: unknown[]): Row[];
  column<Value>(sql: string, ...values: unknown[]): Value[];
  /** Sees one state of the store throughout. */
  read<T>(work: () => T): T;
  /** Takes the write lock at once: a transaction that begins as a reader cannot wait for it later. */
  write<T>(work: () => T): T;
}

export function createQueries(database: Database): Queries {
  const statements = new Map<string, Sqlite.Statement>();
  function prepared(sql: string): Sqlite.Statement {
    let statement = statements.get(sql);
    if (!statement) statements.set(sql, (statement = database.prepare(sql)));
    return statement;
  }
  const transaction = database.transaction((work: () => unknown) => work());
  return {
    run: (sql, ...values) => prepared(sql).run(...values),
    rows: <Row>(sql: string, ...values: unknown[]) =>
      prepared(sql)
        .pluck(false)
        .all(...values) as Row[],
    column: <Value>(sql: string, ...values: unknown[]) =>
      prepared(sql)
        .pluck()
        .all(...values) as Value[],
    read: <T>(work: () => T) => transaction.deferred(work) as T,
    write: <T>(work: () => T) => transaction.immediate(work) as T,
  };
}
