// Parsing a form of 64 MB would hold up every question for a fifth of a second, so it has a thread of its own.
import { parentPort, workerData } from "node:worker_threads";
import { MAX_UPLOAD_FILES } from "../http/limits.ts";

/** Besides one before each file: those before the three options, and the one that ends the form. */
const OTHER_BOUNDARIES = 4;

export interface FormBytes {
  body: ArrayBuffer;
  boundary: string;
}

export type ParsedForm =
  | { files: { name: string; bytes: Uint8Array<ArrayBuffer> }[]; texts: Record<string, string | undefined> }
  | "not a form"
  | "too many files";

/** Counted before the form is parsed, since a great many tiny parts would take seconds. */
function hasTooManyParts(body: Buffer, boundary: string): boolean {
  const mark = `--${boundary}`;
  let count = 0;
  for (let at = body.indexOf(mark); at >= 0; at = body.indexOf(`\r\n${mark}`, at + 1)) {
    if (++count > MAX_UPLOAD_FILES + OTHER_BOUNDARIES) return true;
  }
  return false;
}

async function parse({ body, boundary }: FormBytes): Promise<ParsedForm> {
  if (hasTooManyParts(Buffer.from(body), boundary)) return "too many files";
  const headers = { "Content-Type": `multipart/form-data; boundary="${boundary}"` };
  const form = await new Response(body, { headers }).formData().catch(() => undefined);
  const given = form?.getAll("file") ?? [];
  if (given.length > MAX_UPLOAD_FILES) return "too many files";
  if (given.length === 0 || !given.every((file) => typeof file !== "string")) return "not a form";
  const files = await Promise.all(
    given.map(async (file) => ({ name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) })),
  );
  const textOf = (name: string): string | undefined => {
    const value = form?.get(name);
    return typeof value === "string" && value ? value : undefined;
  };
  return { files, texts: { encoding: textOf("encoding"), site: textOf("site"), fields: textOf("fields") } };
}

const parsed = await parse(workerData as FormBytes);
parentPort?.postMessage(
  parsed,
  typeof parsed === "string" ? [] : parsed.files.map(({ bytes }) => bytes.buffer),
);
