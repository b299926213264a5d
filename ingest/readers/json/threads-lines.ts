import type { Thread } from "../../../core/thread.ts";
import { badFile, unsupportedFile } from "../../files/file-errors.ts";
import { MAX_BYTES } from "../../files/limits.ts";
import { streamLines } from "../../files/text.ts";
import type { Reader } from "../reader.ts";
import { warnOfMorePages } from "./api-pages.ts";
import { asThreadsFile, listedThreads, threadsIn } from "./json-threads.ts";
import { type JsonValue, parseJsonValues } from "./parse-json.ts";
import { isMeantAsThread, isThread } from "./thread-record.ts";

const NO_THREAD = 'it is no thread, which has a "question" and "answers". Mend the line.';

/** JSON Lines. Threads in Quoth's own shape are streamed one by one. Other data is judged and joined in batches. */
export const read: Reader = async function* (file, options) {
  const { source } = file;
  const batch: JsonValue[] = [];
  let [batchBytes, hasThreads, isThreadsFile] = [0, false, false];
  let last: unknown;

  async function* readBatch(): AsyncGenerator<Thread> {
    const at = `line ${batch[0]?.line}`;
    const values = batch.splice(0).map(({ value }) => value);
    const threads = await threadsIn(values, values.length === 1 ? { source, at } : { source }, options);
    if (!threads && hasThreads) throw badFile({ source, at }, NO_THREAD);
    if (!threads) throw unsupportedFile(file, `JSON Lines with no thread at ${at} or after it`);
    [batchBytes, hasThreads] = [0, true];
    yield* threads;
  }

  for await (const { text, line } of streamLines(file, options)) {
    if (/^```\w*\s*$/.test(text)) continue;
    // This also trims the byte-order mark that joining two files leaves at the start of a line.
    for (const { value } of parseJsonValues(text.trim(), source, line)) {
      const records = listedThreads((last = value));
      isThreadsFile ||= !options.fields && isThread(records.find(isMeantAsThread));
      if (!isThreadsFile) batch.push({ value, line });
      else if (batch[0] || (records.length > 0 && !records.some(isMeantAsThread)))
        throw badFile({ source, at: `line ${batch[0]?.line ?? line}` }, NO_THREAD);
      else yield* asThreadsFile(records, { source, at: `line ${line}` });
    }
    if (batch.length > 0 && (batchBytes += text.length) > MAX_BYTES.jsonBatch) yield* readBatch();
  }
  if (batch.length > 0) yield* readBatch();
  warnOfMorePages(last, { source }, options);
};
