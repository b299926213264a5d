import { codeOf, messageOf, QuothError } from "../../core/errors.ts";
import { inMegabytes } from "./limits.ts";

/** A file, and where known the spot in it, such as `line 3` or `row 14`. */
export interface Place {
  source: string;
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

export function draftFile({ source }: Place): QuothError {
  const message = oneLine(`${source} is a draft. To have it read, take that mark out of its front matter.`);
  return new QuothError("unsupported_file", message, { details: { draft: true } });
}

export function isDraft({ details = {} }: QuothError): boolean {
  return "draft" in details;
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

export function damagedFile(place: Place, cause: unknown): QuothError {
  const problem = messageOf(cause).slice(0, 100).replace(/\.$/, "");
  return badFile(place, `it is damaged (${problem}). Open it and save it again.`, cause);
}

/** Runs a library on a file, and words whatever it throws as that file's fault. */
export async function blamingFile<Result>(
  place: Place,
  work: () => Result | Promise<Result>,
): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    throw error instanceof QuothError ? error : damagedFile(place, error);
  }
}

/** Anything else, such as a full disk, would fail every file. */
export function isFaultOfFile(error: unknown): boolean {
  return error instanceof QuothError
    ? ["unsupported_file", "bad_file", "too_large"].includes(error.code)
    : /^E[A-Z]+$/.test(codeOf(error) ?? "");
}

/** The failure as a fault of one file. Any other failure is thrown. */
export function faultOfFile(error: unknown, source: string): QuothError {
  if (!isFaultOfFile(error)) throw error;
  if (error instanceof QuothError) return error;
  return new QuothError(
    "bad_file",
    `Cannot read ${source} (${codeOf(error)}). Check that it exists and may be read.`,
  );
}
