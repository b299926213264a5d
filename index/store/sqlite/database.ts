import { existsSync, mkdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { codeOf, QuothError } from "../../../core/errors.ts";
import { openSqlite, type Sqlite } from "../../../core/sqlite.ts";
import { renewTerms } from "./document-writer.ts";

const FILE_NAME = "quoth.sqlite";
/** "Quot", which tells a store from someone else's database. */
const APPLICATION_ID = 0x51756f74;
/** Another process may be committing a document of a hundred thousand threads. */
const LOCK_WAIT_MS = 300_000;

/** Each entry takes the store from one version to the next. What a released entry leads to never changes. */
const MIGRATIONS = [
  `CREATE TABLE documents (
     id TEXT PRIMARY KEY, source TEXT NOT NULL, model TEXT NOT NULL,
     threads INTEGER NOT NULL, answers INTEGER NOT NULL, terms INTEGER NOT NULL, json TEXT NOT NULL);
   CREATE INDEX documents_by_source ON documents (source, id);
   CREATE TABLE contents (document TEXT PRIMARY KEY, bytes BLOB NOT NULL);
   CREATE TABLE threads (
     key INTEGER PRIMARY KEY, id TEXT NOT NULL UNIQUE, document TEXT NOT NULL, position INTEGER NOT NULL,
     hash TEXT NOT NULL, length INTEGER NOT NULL, json TEXT NOT NULL, terms TEXT NOT NULL);
   CREATE INDEX threads_by_document ON threads (document, position);
   CREATE TABLE tags (tag TEXT NOT NULL, thread INTEGER NOT NULL, PRIMARY KEY (tag, thread)) WITHOUT ROWID;
   CREATE INDEX tags_by_thread ON tags (thread);
   CREATE TABLE vectors (id INTEGER PRIMARY KEY AUTOINCREMENT, key TEXT NOT NULL UNIQUE, bytes BLOB NOT NULL);
   CREATE TABLE passages (
     thread INTEGER NOT NULL, position INTEGER NOT NULL, post INTEGER NOT NULL, vector INTEGER NOT NULL,
     PRIMARY KEY (thread, position)) WITHOUT ROWID;
   CREATE INDEX passages_by_vector ON passages (vector);
   CREATE VIRTUAL TABLE keywords USING fts5 (
     terms, content = '', contentless_delete = 1, tokenize = "ascii tokenchars '_-+*/\\%^&|~!?:.=<>@$#'");
   CREATE TABLE terms (term TEXT PRIMARY KEY, threads INTEGER NOT NULL) WITHOUT ROWID;
   CREATE TABLE revisions (id INTEGER PRIMARY KEY, token TEXT NOT NULL);
   CREATE TABLE records (kind TEXT NOT NULL, id TEXT NOT NULL, json TEXT NOT NULL, PRIMARY KEY (kind, id));`,
  // Format 2 had new terms too, which the next step makes anyway.
  "",
  renewTerms,
];
/** A store that cannot be written is read as it is from this version on. Only its terms are older. */
const OLDEST_READABLE = 1;

/** Refuses a file, which is most often a document or the database itself, given in place of the store's folder. */
export function storeExists(folder: string): boolean {
  if (existsSync(folder) && !statSync(folder).isDirectory()) {
    throw new QuothError(
      "bad_store",
      `--data names a file. Give it the store's folder, which holds ${FILE_NAME}.`,
    );
  }
  return existsSync(join(folder, FILE_NAME));
}

/** Turns the failures that a user can mend into messages. They name no path, since a server passes them on. */
export function explain(error: unknown): unknown {
  const code = codeOf(error) ?? "";
  const fail = (message: string): QuothError => new QuothError("bad_store", message, { cause: error });
  if (/^(SQLITE_FULL|SQLITE_IOERR|ENOSPC|EDQUOT|EFBIG)/.test(code)) {
    return fail(
      `Cannot write the store: the disk is full or failing (${code}). Nothing stored is lost. Make room, and run this again.`,
    );
  }
  if (/^(SQLITE_READONLY|SQLITE_CANTOPEN|SQLITE_PERM|EACCES|EPERM|EROFS)/.test(code)) {
    return fail(
      "Cannot write the store: its folder is read-only. Make it writable, or choose another with --data.",
    );
  }
  if (/^(EEXIST|ENOTDIR|ENOENT)/.test(code))
    return fail("Cannot make the store's folder there. Choose another with --data.");
  if (/^(SQLITE_CORRUPT|SQLITE_NOTADB)/.test(code)) {
    return fail(
      `The store's ${FILE_NAME} is damaged. Restore it from a backup, or ingest into a new folder with --data.`,
    );
  }
  if (code.startsWith("SQLITE_BUSY")) {
    return new QuothError(
      "unavailable",
      "Another process keeps the store locked. Try again when it has finished.",
    );
  }
  return error;
}

function versionOf(database: Sqlite): number {
  const [version = 0] = database.column<number>("PRAGMA user_version");
  const isOurs = database.column("PRAGMA application_id")[0] === APPLICATION_ID;
  if (version > MIGRATIONS.length) {
    throw new QuothError(
      "bad_store",
      `The store was made by a newer Quoth (format ${version}; this one reads up to ${MIGRATIONS.length}). Upgrade Quoth, or choose another folder with --data.`,
    );
  }
  if (!isOurs && database.column("SELECT 1 FROM sqlite_schema").length > 0) {
    throw new QuothError(
      "bad_store",
      `${FILE_NAME} in that folder is not a Quoth store. Choose another with --data.`,
    );
  }
  return version;
}

/** SQLite cannot open a WAL database where it cannot make its shared-memory file, unless the file is immutable. */
function openReadOnly(path: string): Sqlite {
  return openSqlite(new URL("?immutable=1", pathToFileURL(path)), { readOnly: true });
}

/** Switching to WAL does not wait for a lock as other statements do, so two first ingests can collide here. */
function switchToWal(database: Sqlite): void {
  for (let attempt = 1; ; attempt++) {
    try {
      return void database.exec("PRAGMA journal_mode = WAL");
    } catch (error) {
      if (codeOf(error) !== "SQLITE_BUSY" || attempt === 100) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20);
    }
  }
}

/** All in one transaction, so that a killed process leaves the store as it was. */
function migrate(database: Sqlite, oldestKept = MIGRATIONS.length): Sqlite {
  try {
    if (database.read(() => versionOf(database)) < oldestKept) {
      switchToWal(database);
      database.write(() => {
        for (const migration of MIGRATIONS.slice(versionOf(database))) {
          if (typeof migration === "string") database.exec(migration);
          else migration(database);
        }
        database.exec(`PRAGMA application_id = ${APPLICATION_ID}`);
        database.exec(`PRAGMA user_version = ${MIGRATIONS.length}`);
      });
    }
    database.exec("PRAGMA journal_size_limit = 67108864");
    return database;
  } catch (error) {
    database.close();
    throw error;
  }
}

export function openDatabase(folder: string): Sqlite {
  const path = join(folder, FILE_NAME);
  mkdirSync(folder, { recursive: true });
  try {
    return migrate(openSqlite(path, { timeout: LOCK_WAIT_MS }));
  } catch (error) {
    // With a log beside it, the file alone would be an older state of the store.
    const isWhole = existsSync(path) && !statSync(`${path}-wal`, { throwIfNoEntry: false })?.size;
    if (!isWhole || !/^SQLITE_(READONLY|CANTOPEN)/.test(codeOf(error) ?? "")) throw error;
    return migrate(openReadOnly(path), OLDEST_READABLE);
  }
}
