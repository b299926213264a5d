import { unsupportedFile } from "../../files/file-errors.ts";
import { streamLines } from "../../files/text.ts";
import type { Reader } from "../reader.ts";
import { parseJson } from "./parse-json.ts";
import { isMeantAsThread, toThread } from "./thread-record.ts";

/** A threads file with one thread on each line, streamed. */
export const read: Reader = async function* (file, options) {
  let isThreadsFile = false;
  let firstStranger: { value: unknown; at: string } | undefined;
  for await (const { text, line } of streamLines(file, options)) {
    // This also trims the byte-order mark that joining two files leaves at the start of a line.
    const json = text.trim();
    if (!json) continue;
    const record = { value: parseJson(json, file.source, line), at: `line ${line}` };
    isThreadsFile ||= isMeantAsThread(record.value);
    if (!isThreadsFile) {
      firstStranger ??= record;
      continue;
    }
    // Only a later thread shows that an earlier line was a faulty one, and not some other kind of data.
    for (const { value, at } of firstStranger ? [firstStranger, record] : [record]) {
      yield toThread(value, { source: file.source, at });
    }
    firstStranger = undefined;
  }
  if (firstStranger) throw unsupportedFile(file, 'JSON Lines with no "question" and "answers" in it');
};
