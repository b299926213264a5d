import { readdirSync, statSync } from "node:fs";
import { basename, dirname, sep } from "node:path";
import { codeOf, QuothError } from "../../core/errors.ts";
import type { Reporter } from "../../core/progress.ts";
import { type DocumentFile, fileOnDisk } from "../../ingest/files/document-file.ts";
import { listFiles } from "../../ingest/files/walk.ts";
import { allCorrections } from "./corrections.ts";
import type { Indexing } from "./index-threads.ts";
import { type FileOptions, ingestFile } from "./ingest-file.ts";
import type { Shard } from "./write-document.ts";

/** A small file cannot keep the embedding processes busy by itself. */
const FILES_AT_ONCE = 3;

export interface SyncOptions extends FileOptions {
  shard?: Shard;
}

/** Counts are of documents, but for `embedded`, which is of passages. */
export interface SyncReport {
  added: number;
  changed: number;
  unchanged: number;
  removed: number;
  /** Documents that other shards have yet to finish. */
  waiting: number;
  embedded: number;
  passedOver: { source: string; reason: string }[];
  failed: { source: string; message: string }[];
}

function isWithin(path: string, folder: string): boolean {
  return path === folder || path.startsWith(folder.endsWith(sep) ? folder : folder + sep);
}

/** Under this very name: some file systems would find the file after a rename that changed only its case. */
function isFile(path: string): boolean {
  try {
    return statSync(path).isFile() && readdirSync(dirname(path)).includes(basename(path));
  } catch (error) {
    return !["ENOENT", "ENOTDIR"].includes(codeOf(error) ?? "");
  }
}

/** The failure as a fault of one file. Anything else, such as a full disk, would fail every file, and is thrown. */
export function faultOfFile(error: unknown, source: string): QuothError {
  if (error instanceof QuothError) {
    if (["unsupported_file", "bad_file", "too_large"].includes(error.code)) return error;
  } else if (/^E[A-Z]+$/.test(codeOf(error) ?? "")) {
    return new QuothError(
      "bad_file",
      `Cannot read ${source} (${codeOf(error)}). Check that it exists and may be read.`,
    );
  }
  throw error;
}

/** Adds, changes and removes documents to match these paths, and touches none from other paths. */
export async function syncPaths(
  context: Indexing & { reporter: Reporter; exclude: string[] },
  paths: string[],
  options: SyncOptions,
): Promise<SyncReport> {
  const { store, reporter, exclude } = context;
  const listings = await Promise.all(paths.map((path) => listFiles(path, { exclude })));
  const unreadable = listings.flatMap((listing) => listing.unreadable);
  const report: SyncReport = {
    ...{ added: 0, changed: 0, unchanged: 0, removed: 0, waiting: 0, embedded: 0 },
    passedOver: listings.flatMap((listing) => listing.passedOver),
    failed: unreadable.map(({ source, reason }) => ({ source, message: `Cannot read ${source}: ${reason}` })),
  };
  const stored = await store.documents();
  const storedPaths = new Set(stored.map(({ path }) => path));
  const documentPaths = new Set([...storedPaths, ...unreadable.map(({ path }) => path)]);

  function noteFailure(
    error: unknown,
    { path, source, named }: { path: string; source: string; named: boolean },
  ): void {
    const { code, message } = faultOfFile(error, source);
    if (code === "unsupported_file" && !named && !storedPaths.has(path)) {
      documentPaths.delete(path);
      report.passedOver.push({ source, reason: message });
    } else report.failed.push({ source, message });
  }

  const queue: { path: string; source: string; named: boolean; file: DocumentFile }[] = [];
  for (const entry of new Map(
    listings.flatMap(({ files }) => files).map((one) => [one.path, one]),
  ).values()) {
    documentPaths.add(entry.path);
    await fileOnDisk(entry.path, entry.source).then(
      (file) => queue.push({ ...entry, file }),
      (error: unknown) => noteFailure(error, entry),
    );
  }

  const corrections = await allCorrections(store);
  const total = queue.reduce((sum, { file }) => sum + file.size, 0);
  let done = 0;
  async function work(): Promise<void> {
    for (let entry; (entry = queue.shift());) {
      const { file, path } = entry;
      let counted = 0;
      const onProgress = (bytes: number): void => {
        done += bytes - counted;
        counted = bytes;
        reporter.progress({ task: "ingest", done, total, subject: file.source });
      };
      try {
        const result = await ingestFile(context, {
          ...options,
          file,
          path,
          corrections,
          warn: reporter.warn,
          onProgress,
        });
        report[result.outcome]++;
        report.embedded += result.embedded;
      } catch (error) {
        noteFailure(error, entry);
      }
      onProgress(file.size);
    }
  }
  const workers = Array.from({ length: FILES_AT_ONCE }, () => work().finally(() => queue.splice(0)));
  await Promise.allSettled(workers);
  await Promise.all(workers);

  const listed = new Set(listings.flatMap(({ files }) => files.map(({ path }) => path)));
  for (const { id, path } of stored) {
    if (path === undefined || !listings.some(({ root }) => isWithin(path, root))) continue;
    const isGone =
      !listed.has(path) && !isFile(path) && !unreadable.some((folder) => isWithin(path, folder.path));
    if (isGone && (await store.removeDocument(id))) report.removed++;
  }
  for (const { root } of listings) {
    if ([...documentPaths].some((path) => path !== undefined && isWithin(path, root))) continue;
    const source = basename(root);
    report.failed.push({
      source,
      message: `The folder ${source} holds no document that Quoth reads. Give it threads, text, Markdown, HTML, PDF or table files.`,
    });
  }
  return report;
}
