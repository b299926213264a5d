import { badFile, type Place, unsupportedFile } from "../../files/file-errors.ts";
import { streamLines } from "../../files/text.ts";
import type { Reader } from "../reader.ts";
import { threadsIn } from "./json-threads.ts";
import { parseJson } from "./parse-json.ts";

/** After so many lines of other data, the rest of what may be a huge log is not worth reading. */
const MAX_STRANGE_LINES = 100;

/** A threads file with one thread on each line, streamed. */
export const read: Reader = async function* (file, options) {
  let hasThreads = false;
  const strangers: Place[] = [];
  for await (const { text, line } of streamLines(file, options)) {
    // This also trims the byte-order mark that joining two files leaves at the start of a line.
    const json = text.trim();
    if (!json) continue;
    const place = { source: file.source, at: `line ${line}` };
    const threads = await threadsIn(parseJson(json, file.source, line), place, options);
    if (threads) hasThreads = true;
    else if (strangers.push(place) >= MAX_STRANGE_LINES) break;
    // Only a thread shows that the other lines are faulty ones, and not some other kind of data.
    if (hasThreads && strangers[0]) {
      throw badFile(strangers[0], 'it is no thread, which has a "question" and "answers". Mend the line.');
    }
    yield* threads ?? [];
  }
  if (strangers[0])
    throw unsupportedFile(file, `JSON Lines with no thread at ${strangers[0].at} or after it`);
};
