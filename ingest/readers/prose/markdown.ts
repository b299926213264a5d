import { messageOf } from "../../../core/errors.ts";
import type { Thread } from "../../../core/thread.ts";
import { draftFile } from "../../files/file-errors.ts";
import { readText } from "../../files/text.ts";
import type { Reader, ReadOptions } from "../reader.ts";
import { FRONT_MATTER, readFrontMatter } from "./front-matter.ts";
import { withoutDialects } from "./markdown-dialects.ts";
import { checkedForMissedQuestions } from "./missed-questions.ts";
import type { SourceLine } from "./outline.ts";
import { threadsInSourcePage } from "./source-page.ts";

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
  const text = await readText(file, options);
  const { isDraft, tags, title, slug } = await readFrontMatter(text);
  if (isDraft) throw draftFile(file);
  const isMdx = /\.mdx(\.gz)?$/i.test(source);
  const toMarkdownLines = (whole: string): SourceLine[] => withoutDialects(whole, { isMdx });
  const threads = await threadsInSourcePage({ text, title, slug, toMarkdownLines }, file, options);
  for (const thread of checkedForMissedQuestions(threads, source, options))
    yield tags?.length ? { ...thread, tags } : thread;
  yield* await threadsInFrontMatter(text, source, options);
};
