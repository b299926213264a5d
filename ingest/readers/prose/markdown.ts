import { readText } from "../../files/text.ts";
import type { Reader } from "../reader.ts";
import { withoutDialects } from "./markdown-dialects.ts";
import { outlineConverted } from "./markdown-outline.ts";
import { checkedForMissedQuestions } from "./missed-questions.ts";
import { threadsInOutline } from "./prose-threads.ts";

export const read: Reader = async function* (file, options) {
  const { source } = file;
  const lines = withoutDialects(await readText(file, options), { isMdx: /\.mdx(\.gz)?$/i.test(source) });
  yield* checkedForMissedQuestions(threadsInOutline(outlineConverted(lines), source), source, options);
};
