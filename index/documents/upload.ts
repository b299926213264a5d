import { type ErrorCode, QuothError } from "../../core/errors.ts";
import type { Reporter } from "../../core/progress.ts";
import { fileInMemory } from "../../ingest/files/document-file.ts";
import type { StoredDocument } from "../store/store.ts";
import type { Indexing } from "./index-threads.ts";
import { ingestAll } from "./ingest-all.ts";
import type { FileOptions } from "./ingest-file.ts";
import { rereadOutdated } from "./outdated.ts";

const MAX_NAME = 200;

/** What became of one upload. An archive may make many documents. */
export interface UploadReport {
  documents: StoredDocument[];
  failed: { source: string; code: ErrorCode; message: string; details?: object }[];
  passedOver: { source: string; reason: string }[];
}

/** Only the last part of the name is kept, and it is never used as a path. */
function uploadName(name: string): string {
  const last = name.split(/[/\\]/).at(-1) ?? "";
  const clean = last
    .replace(/[\p{Cc}\p{Bidi_Control}]/gu, "")
    .trim()
    .slice(-MAX_NAME)
    .toWellFormed();
  if (/^\.*$/.test(clean))
    throw new QuothError("bad_file", "An uploaded file has no name. Give it one, such as threads.jsonl.");
  return clean;
}

/** Keeps a file, or each document of an archive, in the store. It replaces an earlier upload of its name. */
export async function uploadFile(
  context: Indexing & { reporter: Reporter },
  name: string,
  bytes: Uint8Array,
  options: FileOptions = {},
): Promise<UploadReport> {
  const { store, reporter } = context;
  const file = fileInMemory(uploadName(name), bytes);
  const { source: root } = file;
  reporter.progress({ task: "ingest", done: 0, total: file.size, subject: root });
  const { outcomes } = await ingestAll(context, [{ path: root, file, named: true }], {
    ...options,
    areUploads: true,
  });

  const report: UploadReport = { documents: [], failed: [], passedOver: [] };
  for (const { source, named, ...outcome } of outcomes) {
    if ("result" in outcome) report.documents.push(outcome.result.document as StoredDocument);
    else {
      const { code, message, details } = outcome.fault;
      if (code === "unsupported_file" && !named) report.passedOver.push({ source, reason: message });
      else report.failed.push({ source, code, message, details });
    }
  }
  if (report.documents.length === 0) {
    const message =
      `${root} holds no document that Quoth reads. ${report.passedOver[0]?.reason ?? ""}`.trim();
    return report.failed.length > 0
      ? report
      : { ...report, failed: [{ source: root, code: "unsupported_file", message }] };
  }

  const present = new Set(outcomes.map(({ source }) => source));
  const isGone = ({ path, source }: StoredDocument): boolean =>
    path === undefined &&
    source.startsWith(`${root}/`) &&
    !present.has(source) &&
    !report.failed.some((failed) => source.startsWith(`${failed.source}/`));
  const stored = await store.documents();
  for (const { id } of stored.filter(isGone)) await store.removeDocument(id);
  await rereadOutdated(
    context,
    stored.filter(({ path, source }) => path === undefined && !source.includes("/")),
  );
  return report;
}
