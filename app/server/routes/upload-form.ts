import { once } from "node:events";
import { Worker } from "node:worker_threads";
import { QuothError } from "../../../core/errors.ts";
import { packagePath } from "../../../core/package-path.ts";
import type { FileOptions } from "../../../ingest/pipeline/ingest-file.ts";
import { checkFields } from "../../../ingest/readers/records/chosen-fields.ts";
import { MAX_UPLOAD_FILES } from "../http/limits.ts";
import type { FormBytes, ParsedForm } from "./upload-form-worker.ts";

/** A boundary has 1 to 70 characters (RFC 2046). */
const MULTIPART = /^multipart\/form-data\s*;.*?\bboundary=(?:"([^"]{1,70})"|([^\s;"]{1,70})(?![^\s;]))/i;

function notAForm(): never {
  throw new QuothError(
    "invalid_request",
    "Send multipart/form-data with each file in a field named file, as curl -F file=@threads.jsonl does.",
  );
}

function tooManyFiles(): never {
  throw new QuothError(
    "too_large",
    `One upload holds at most ${MAX_UPLOAD_FILES} files. Send them in parts.`,
  );
}

export async function readUploadForm(
  request: Request,
): Promise<{ files: { name: string; bytes: Uint8Array }[]; options: FileOptions }> {
  const [, quoted, bare] = MULTIPART.exec(request.headers.get("Content-Type") ?? "") ?? [];
  const workerData: FormBytes = { boundary: quoted ?? bare ?? notAForm(), body: await request.arrayBuffer() };
  const worker = new Worker(packagePath("dist", "upload-form-worker.js"), {
    workerData,
    transferList: [workerData.body],
    execArgv: [],
  });
  const [form] = (await once(worker, "message")) as [ParsedForm];
  if (form === "not a form") notAForm();
  if (form === "too many files") tooManyFiles();
  const { encoding, site, fields } = form.texts;
  return { files: form.files, options: { encoding, site, fields: fields && checkFields(fields) } };
}
