import { unsupportedFile } from "../../files/file-errors.ts";
import { MAX_BYTES } from "../../files/limits.ts";
import { readText } from "../../files/text.ts";
import type { Reader } from "../reader.ts";
import { isRecord, parseJson } from "./parse-json.ts";
import { isMeantAsThread, toThread } from "./thread-record.ts";

export const read: Reader = async function* (file, options) {
  const value = parseJson(await readText(file, options, MAX_BYTES.json), file.source);
  const records = [isRecord(value) && Array.isArray(value.threads) ? value.threads : value].flat();
  if (records.length > 0 && !records.some(isMeantAsThread))
    throw unsupportedFile(file, "JSON with no threads in it");
  for (const [index, record] of records.entries()) {
    yield toThread(record, { source: file.source, at: `thread ${index + 1}` });
  }
};
