import { QuothError } from "../errors.ts";
import type { DocumentFile } from "./document-file.ts";
import { inMegabytes } from "./limits.ts";

/** A file, and where known the spot in it, such as `line 3` or `row 14`. */
export interface Place extends Pick<DocumentFile, "source"> {
  at?: string;
}

function cannotRead({ source, at }: Place, problem: string): string {
  // A problem may quote the file or a library, and must still be one line.
  return `Cannot read ${source}${at ? `, ${at}` : ""}: ${problem.replace(/\p{Cc}+/gu, " ")}`;
}

export function badFile(place: Place, problem: string, cause?: unknown): QuothError {
  return new QuothError("bad_file", cannotRead(place, problem), { cause });
}

export function unsupportedFile({ source }: Place, kind: string): QuothError {
  return new QuothError(
    "unsupported_file",
    `${source} is ${kind}, which Quoth does not read. See docs/formats.md for what it reads.`,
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
