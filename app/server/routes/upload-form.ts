import { QuothError } from "../../../core/errors.ts";
import type { FileOptions } from "../../../index/documents/ingest-file.ts";
import { checkFields } from "../../../ingest/readers/records/chosen-fields.ts";
import { MAX_UPLOAD_FILES } from "../http/limits.ts";

/** Besides one before each file: those before the three options, and the one that ends the form. */
const OTHER_BOUNDARIES = 4;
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

/** Counted before the form is parsed, since a great many tiny parts would take seconds. */
function checkPartCount(body: Buffer, boundary: string): void {
  const mark = `--${boundary}`;
  let count = 0;
  for (let at = body.indexOf(mark); at >= 0; at = body.indexOf(`\r\n${mark}`, at + 1)) {
    if (++count > MAX_UPLOAD_FILES + OTHER_BOUNDARIES) tooManyFiles();
  }
}

export async function readUploadForm(request: Request): Promise<{ files: File[]; options: FileOptions }> {
  const [, quoted, bare] = MULTIPART.exec(request.headers.get("Content-Type") ?? "") ?? [];
  const boundary = quoted ?? bare ?? notAForm();
  const body = Buffer.from(await request.arrayBuffer());
  checkPartCount(body, boundary);
  const headers = { "Content-Type": `multipart/form-data; boundary="${boundary}"` };
  const form = await new Response(body, { headers }).formData().catch(notAForm);
  const files = form.getAll("file");
  if (files.length > MAX_UPLOAD_FILES) tooManyFiles();
  if (files.length === 0 || !files.every((file) => typeof file !== "string")) notAForm();
  const [encoding, site, fields] = ["encoding", "site", "fields"]
    .map((name) => form.get(name))
    .map((value) => (typeof value === "string" && value ? value : undefined));
  return { files, options: { encoding, site, fields: fields && checkFields(fields) } };
}
