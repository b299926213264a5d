import { codeOf } from "../../../core/errors.ts";
import type { Thread } from "../../../core/thread.ts";
import type { DocumentFile } from "../../files/document-file.ts";
import { tooLarge, unsupportedFile } from "../../files/file-errors.ts";
import { MAX_BYTES } from "../../files/limits.ts";
import { readText } from "../../files/text.ts";
import { withoutOuterFence } from "../../../text/fences.ts";
import { THREAD_KEY } from "../format-signs.ts";
import type { Reader, ReadOptions } from "../reader.ts";
import { warnOfMorePages } from "./api-pages.ts";
import { threadsIn } from "./json-threads.ts";
import { parseJsonValues } from "./parse-json.ts";

/** The threads in the parsed values of a whole file. `kind` names its format. */
export async function* readValues(
  values: unknown[],
  { source }: DocumentFile,
  kind: string,
  options: ReadOptions,
): AsyncGenerator<Thread> {
  const threads = await threadsIn(values, { source }, options);
  if (!threads) throw unsupportedFile({ source }, `${kind} with no threads in it`);
  yield* threads;
  warnOfMorePages([values.at(-1)].flat().at(-1), { source }, options);
}

async function valuesOf(file: DocumentFile, options: ReadOptions): Promise<unknown[]> {
  const text = withoutOuterFence(await readText(file, options, MAX_BYTES.json));
  try {
    return parseJsonValues(text, file.source).map(({ value }) => value);
  } catch (error) {
    // A template for settings is no damaged export.
    const isOtherData = /^\s*[{/]/.test(text) && text.trimEnd().endsWith("}") && !THREAD_KEY.test(text);
    throw isOtherData && codeOf(error) === "bad_file"
      ? unsupportedFile(file, "JSON with no threads in it")
      : error;
  }
}

/** JSON that is read whole: one value, or several that follow one another. */
export const read: Reader = async function* (file, options) {
  if (file.size > MAX_BYTES.json) throw tooLarge(file, MAX_BYTES.json);
  const values: unknown[][] = [];
  for (const part of file.parts ?? [file]) values.push(await valuesOf(part, options));
  yield* readValues(values.flat(), file, "JSON", options);
};
