import { messageOf } from "../../../core/errors.ts";
import { withoutTerminalCodes } from "../../../core/terminal-codes.ts";
import type { Thread } from "../../../core/thread.ts";
import { readText } from "../../files/text.ts";
import type { Reader, ReadOptions } from "../reader.ts";
import { FRONT_MATTER, withoutDialects } from "./markdown-dialects.ts";
import { outlineConverted } from "./markdown-outline.ts";
import { checkedForMissedQuestions } from "./missed-questions.ts";
import { threadsInOutline } from "./prose-threads.ts";

/** A site's generator may draw the questions from the front matter. */
async function threadsInFrontMatter(text: string, source: string, { warn }: ReadOptions): Promise<Thread[]> {
  const matter = FRONT_MATTER.exec(text)?.[0] ?? "";
  if (!/^[ -]+(q|question):/im.test(matter)) return [];
  const { parseYaml } = await import("../json/yaml.ts");
  const { readRecords } = await import("../records/find-records.ts");
  try {
    return readRecords(parseYaml(matter, source), { source }, { warn }) ?? [];
  } catch (error) {
    warn(`${source} has questions in its front matter that were left out. ${messageOf(error)}`);
    return [];
  }
}

export const read: Reader = async function* (file, options) {
  const { source } = file;
  const text = withoutTerminalCodes(await readText(file, options));
  const lines = withoutDialects(text, { isMdx: /\.mdx(\.gz)?$/i.test(source) });
  yield* checkedForMissedQuestions(threadsInOutline(outlineConverted(lines), source), source, options);
  yield* await threadsInFrontMatter(text, source, options);
};
