import { messageOf, QuothError } from "../../core/errors.ts";
import type { DocumentFile } from "./document-file.ts";
import { inMegabytes } from "./limits.ts";

/** A file, and where known the spot in it, such as `line 3` or `row 14`. */
export interface Place extends Pick<DocumentFile, "source"> {
  at?: string;
}

/** A message may quote the file or a library. */
function oneLine(message: string): string {
  return message.replace(/\p{Cc}+/gu, " ");
}

function cannotRead({ source, at }: Place, problem: string): string {
  return oneLine(`Cannot read ${source}${at ? `, ${at}` : ""}: ${problem}`);
}

export function badFile(place: Place, problem: string, cause?: unknown): QuothError {
  return new QuothError("bad_file", cannotRead(place, problem), { cause });
}

export function unsupportedFile(
  { source }: Place,
  kind: string,
  wayOut = "It reads FAQs as Markdown, HTML, text, PDF or Word, tables, JSON, YAML, mail, and zip or tar archives of these.",
): QuothError {
  return new QuothError(
    "unsupported_file",
    oneLine(`${source} is ${kind}, which Quoth does not read. ${wayOut}`),
  );
}

export function tooLarge(place: Place, limit: number, wayOut = "Split it into smaller files."): QuothError {
  return new QuothError(
    "too_large",
    cannotRead(place, `it holds more than ${inMegabytes(limit)}. ${wayOut}`),
  );
}

export function tooDeep(place: Place, limit: number): QuothError {
  return new QuothError(
    "too_large",
    cannotRead(place, `it is nested more than ${limit} levels deep. Flatten it, or leave it out.`),
  );
}

/** Runs a library on a file, and words whatever it throws as that file's fault. */
export async function blamingFile<Result>(
  place: Place,
  work: () => Result | Promise<Result>,
): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof QuothError) throw error;
    const problem = messageOf(error).slice(0, 100).replace(/\.$/, "");
    throw badFile(place, `it is damaged (${problem}). Open it and save it again.`, error);
  }
}
