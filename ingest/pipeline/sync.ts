import { readdirSync, statSync } from "node:fs";
import { basename, dirname } from "node:path";
import { codeOf } from "../../core/errors.ts";
import type { Reporter } from "../../core/progress.ts";
import { fileOnDisk } from "../files/document-file.ts";
import { faultOfFile, isDraft } from "../files/file-errors.ts";
import { isWithin, listFiles, matcherOf } from "../files/walk.ts";
import type { PlacedFile } from "../readers/related-files.ts";
import type { StoredDocument } from "../../index/store/store.ts";
import { finishDocuments, type Finishing, reuseVectors } from "./finish-documents.ts";
import { ingestAll, type IngestOptions, type Outcome } from "./ingest-all.ts";
import type { FileResult } from "./ingest-file.ts";
import { rereadOutdated } from "./outdated.ts";
import { createStageProgress } from "./stage-progress.ts";

export type SyncOptions = IngestOptions;

/** Counts are of documents, but for `embedded`, which is of passages. */
export interface SyncReport {
  added: number;
  changed: number;
  unchanged: number;
  removed: number;
  /** Documents that other shards have yet to finish. */
  waiting: number;
  embedded: number;
  /** What each added or changed document gave. */
  read: { source: string; questions: number; sections: number }[];
  passedOver: { source: string; reason: string }[];
  failed: { source: string; message: string }[];
}

/** Under this very name: some file systems would find the file after a rename that changed only its case. */
function isFile(path: string): boolean {
  try {
    return statSync(path).isFile() && readdirSync(dirname(path)).includes(basename(path));
  } catch (error) {
    return !["ENOENT", "ENOTDIR"].includes(codeOf(error) ?? "");
  }
}

function count(report: SyncReport, { outcome, embedded, document }: FileResult): void {
  report[outcome]++;
  report.embedded += embedded;
  if (!document || outcome === "unchanged") return;
  const { source, threads, sections } = document;
  report.read.push({ source, questions: threads - sections, sections });
}

/** Adds, changes and removes documents to match these paths. Those from other paths keep their text. */
export async function syncPaths(
  context: Finishing & { reporter: Reporter; exclude: string[] },
  paths: string[],
  options: SyncOptions,
): Promise<SyncReport> {
  const { store, exclude } = context;
  const listings = await Promise.all(paths.map((path) => listFiles(path, { exclude })));
  const unreadable = listings.flatMap((listing) => listing.unreadable);
  const report: SyncReport = {
    ...{ added: 0, changed: 0, unchanged: 0, removed: 0, waiting: 0, embedded: 0, read: [] },
    passedOver: listings.flatMap((listing) => listing.passedOver),
    failed: unreadable.map(({ source, reason }) => ({ source, message: `Cannot read ${source}: ${reason}` })),
  };
  const stored = await store.documents();
  const storedPaths = new Set(stored.map(({ path }) => path));

  const files: PlacedFile[] = [];
  const unopened: Outcome[] = [];
  const entries = new Map(listings.flatMap((listing) => listing.files).map((entry) => [entry.path, entry]));
  const isExcluded = await matcherOf(options.exclude);
  for (const { path, source, named } of entries.values()) {
    if (isExcluded(source)) continue;
    await fileOnDisk(path, source).then(
      (file) => files.push({ path, file, named }),
      (error: unknown) => unopened.push({ path, source, named, fault: faultOfFile(error, source) }),
    );
  }
  // Shards share the embedding by making vectors ahead of the document, so they have no stages.
  const defers = !options.shard;
  const progress = createStageProgress(context.reporter);
  const reporter = defers ? progress.during("text") : context.reporter;
  const { outcomes, absorbed } = await ingestAll({ ...context, reporter }, files, { ...options, defers });

  // What failed keeps its last version, and so does all that lies in a folder or an archive that failed.
  const failedPaths = unreadable.map(({ path }) => path);
  const found = new Set(failedPaths);
  for (const { path, source, named, ...outcome } of [...unopened, ...outcomes]) {
    if ("result" in outcome) count(report, outcome.result);
    else if (
      isDraft(outcome.fault) ||
      (outcome.fault.code === "unsupported_file" && !named && !storedPaths.has(path))
    ) {
      absorbed.add(path);
      report.passedOver.push({ source, reason: outcome.fault.message });
      continue;
    } else {
      report.failed.push({ source, message: outcome.fault.message });
      failedPaths.push(path);
    }
    found.add(path);
  }

  const [others, gone]: [StoredDocument[], StoredDocument[]] = [[], []];
  for (const document of stored) {
    const { path, source } = document;
    if (path !== undefined && found.has(path)) continue;
    const isGone =
      path !== undefined &&
      listings.some(({ root }) => isWithin(path, root)) &&
      (absorbed.has(path) || isExcluded(entries.get(path)?.source ?? source) || !isFile(path)) &&
      !failedPaths.some((failed) => isWithin(path, failed));
    (isGone ? gone : others).push(document);
  }

  // The last version of a file that failed is finished too.
  const given = stored.filter(
    ({ path }) => path !== undefined && listings.some(({ root }) => isWithin(path, root)),
  );
  const read = outcomes.map((outcome) => ("result" in outcome ? outcome.result.document : undefined));
  const unfinished = [
    ...new Set([...read, ...given].flatMap((one) => (defers && one?.unfinished ? [one.id] : []))),
  ];
  if (gone.length > 0) report.embedded += await reuseVectors(context, unfinished);
  for (const { id } of gone) if (await store.removeDocument(id)) report.removed++;
  report.embedded += await finishDocuments(context, unfinished, progress);
  progress.end();
  if (!options.shard) for (const result of await rereadOutdated(context, others)) count(report, result);

  for (const { root } of listings) {
    if ([...storedPaths, ...found].some((path) => path !== undefined && isWithin(path, root))) continue;
    const source = basename(root);
    report.failed.push({
      source,
      message: `The ${entries.has(root) ? "archive" : "folder"} ${source} holds no document that Quoth reads. Give it threads, text, Markdown, HTML, PDF or table files.`,
    });
  }
  return report;
}
