import { type ErrorCode, QuothError } from "../../core/errors.ts";
import type { Reporter } from "../../core/progress.ts";
import { fileInMemory } from "../files/document-file.ts";
import type { StoredDocument } from "../../index/store/store.ts";
import { finishDocuments, type Finishing, reuseVectors } from "./finish-documents.ts";
import { ingestAll } from "./ingest-all.ts";
import type { FileOptions } from "./ingest-file.ts";
import { rereadOutdated } from "./outdated.ts";
import { createStageProgress } from "./stage-progress.ts";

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
  context: Finishing & { reporter: Reporter },
  name: string,
  bytes: Uint8Array,
  options: FileOptions = {},
): Promise<UploadReport> {
  const { store } = context;
  const progress = createStageProgress(context.reporter);
  const reporter = progress.during("text");
  const file = fileInMemory(uploadName(name), bytes);
  const { source: root } = file;
  reporter.progress({ task: "ingest", done: 0, total: file.size, subject: root });
  const { outcomes } = await ingestAll({ ...context, reporter }, [{ path: root, file, named: true }], {
    ...options,
    areUploads: true,
    defers: true,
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
    progress.end();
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
  const gone = stored.filter(isGone);
  const unfinished = report.documents.filter((document) => document.unfinished).map(({ id }) => id);
  if (gone.length > 0) await reuseVectors(context, unfinished);
  for (const { id } of gone) await store.removeDocument(id);
  await finishDocuments(context, unfinished, progress);
  progress.end();
  await rereadOutdated(
    context,
    stored.filter(({ path, source }) => path === undefined && !source.includes("/")),
  );
  return {
    ...report,
    documents: report.documents.map((document) => ({ ...document, unfinished: undefined })),
  };
}
