import type { QuothError } from "../../core/errors.ts";
import type { Reporter } from "../../core/progress.ts";
import { faultOfFile } from "../files/file-errors.ts";
import { findDocuments } from "../find-documents.ts";
import { AUTOMATIC } from "../readers/records/chosen-fields.ts";
import type { PlacedFile } from "../readers/related-files.ts";
import { allCorrections } from "./corrections.ts";
import type { Indexing } from "./index-threads.ts";
import { type FileResult, ingestFile } from "./ingest-file.ts";
import type { PathOptions } from "./path-options.ts";
import type { Shard } from "./write-document.ts";

/** A small file cannot keep the embedding processes busy by itself. */
const FILES_AT_ONCE = 3;

export interface IngestOptions extends PathOptions {
  shard?: Shard;
}

/** What became of a document, or of an archive that could not be opened. */
export type Outcome = { path: string; source: string; named: boolean } & (
  { result: FileResult } | { fault: QuothError }
);

/** Ingests the documents that these files make. `absorbed` has the paths of files that went into other documents. */
export async function ingestAll(
  context: Indexing & { reporter: Reporter },
  files: PlacedFile[],
  { areUploads = false, ...options }: IngestOptions & { areUploads?: boolean; defers?: boolean },
): Promise<{ outcomes: Outcome[]; absorbed: Set<string> }> {
  const { store, reporter } = context;
  const corrections = await allCorrections(store);
  const total = files.reduce((sum, { file }) => sum + file.size, 0);
  const outcomes: Outcome[] = [];
  const absorbed = new Set<string>();
  const fields = options.fields === AUTOMATIC ? undefined : options.fields;
  let done = 0;

  async function ingest({ file, path, named }: PlacedFile, weight: number): Promise<FileResult> {
    let counted = 0;
    const onProgress = (bytes: number): void => {
      const share = Math.floor((weight * bytes) / (file.size || 1));
      done += share - counted;
      counted = share;
      reporter.progress({ task: "ingest", done: Math.min(done, total), total, subject: file.source });
    };
    const input = {
      ...options,
      file,
      path: areUploads ? undefined : path,
      corrections,
      warn: reporter.warn,
      onProgress,
    };
    return ingestFile(context, input)
      .catch((error: unknown) => {
        // Fields that were chosen for a folder are meant for the files that have them.
        if (named || !fields || !faultOfFile(error, file.source)) throw error;
        return ingestFile(context, { ...input, fields: undefined });
      })
      .finally(() => onProgress(file.size));
  }

  const findings = findDocuments(files);
  async function work(): Promise<void> {
    // A worker that fails ends the loop for the others too.
    for await (const finding of findings) {
      if (finding.kind === "absorbed") {
        absorbed.add(finding.path);
        continue;
      }
      const place = { path: finding.path, source: finding.file.source, named: finding.named };
      try {
        if (finding.kind === "failure") throw finding.error;
        outcomes.push({ ...place, result: await ingest(finding, finding.weight) });
      } catch (error) {
        outcomes.push({ ...place, fault: faultOfFile(error, place.source) });
      }
    }
  }
  const workers = Array.from({ length: FILES_AT_ONCE }, work);
  await Promise.allSettled(workers);
  await Promise.all(workers);
  if (done < total)
    reporter.progress({ task: "ingest", done: total, total, subject: files.at(-1)!.file.source });

  const isUsed = (outcome: Outcome): boolean =>
    "result" in outcome ? outcome.result.document?.fields === fields : outcome.named;
  if (fields && !options.shard && !outcomes.some(isUsed))
    reporter.warn(`No table or data file has the fields ${fields}. Name one file to see which it has.`);
  return { outcomes: outcomes.sort((a, b) => (a.source < b.source ? -1 : 1)), absorbed };
}
