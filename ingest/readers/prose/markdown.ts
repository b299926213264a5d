import { readText } from "../../files/text.ts";
import type { Reader } from "../reader.ts";
import { threadsInMarkdown } from "./markdown-threads.ts";

export const read: Reader = async function* (file, options) {
  yield* threadsInMarkdown(await readText(file, options), { source: file.source, numbered: true });
};
