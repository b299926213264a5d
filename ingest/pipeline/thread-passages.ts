import { digest } from "../../core/digest.ts";
import { type CleanThread, sharedHeadings, titlePath } from "../../core/thread.ts";
import { splitPassages } from "../../text/passages.ts";
import type { Embedder } from "../../models/embedding/embedder.ts";
import { type Passage, TITLE } from "../../index/store/store.ts";

export interface PassageText extends Omit<Passage, "vector"> {
  text: string;
}

/** The title is embedded first. It is the shortest passage that speaks of the whole thread, and is needed anyway. */
export type Extent = "title" | "whole";

/**
 * The title, the question and each answer are embedded apart, so that ranking can weigh them apart.
 * Where the title is all that was asked, it opens each answer, which may not name its subject.
 */
export async function passagesOf(
  embedder: Pick<Embedder, "model" | "tokenCounter" | "passageTokens">,
  { title, documentName, section, posts }: CleanThread,
  extent: Extent,
): Promise<PassageText[]> {
  const [countTokens, most] = [await embedder.tokenCounter(), await embedder.passageTokens()];
  const cut = (markdown: string, post: number): PassageText[] =>
    splitPassages(markdown, countTokens, most).map(({ text, gist }) => ({
      post,
      // Version 0.1 embedded the whole text. Its vectors are as good, and are found again by this key.
      key: digest(32, embedder.model, text),
      text: gist,
    }));
  // A question can be read alone, and a heading such as "Limits" cannot.
  const own = section ? titlePath({ title, headings: sharedHeadings(posts) }) : title;
  const titles = (documentName?.isTitle ? [own, documentName.words] : [own]).flatMap((one) =>
    cut(one, TITLE),
  );
  if (extent === "title") return titles;
  const titled = (post: number): boolean => (posts[0]?.text ? post === 0 : post > 0);
  return [
    ...titles,
    ...posts.flatMap(({ text, headings }, post) =>
      cut(titled(post) ? `${titlePath({ title, headings }).replace(/^[`~]+/, "")}\n\n${text}` : text, post),
    ),
  ];
}
