import { unsupportedFile } from "../../files/file-errors.ts";
import { MAX_BYTES } from "../../files/limits.ts";
import { readText } from "../../files/text.ts";
import type { Reader } from "../reader.ts";
import { threadsIn } from "./json-threads.ts";
import { parseJson } from "./parse-json.ts";

/** A file that is one JSON value: a threads file, or what a service's API replied. */
export const read: Reader = async function* (file, options) {
  const text = await readText(file, options, MAX_BYTES.json);
  if (!text.trim()) return;
  const threads = await threadsIn(parseJson(text, file.source), { source: file.source }, options);
  if (!threads) throw unsupportedFile(file, "JSON with no threads in it");
  yield* threads;
};
