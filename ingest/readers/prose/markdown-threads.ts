import type { Thread } from "../../../core/thread.ts";
import { type Heading, outlineMarkdown } from "./markdown-outline.ts";
import { isQuestion, toThreadsAndSections } from "./questions.ts";
import type { Part } from "./sections.ts";

const CONTENTS = /^((table of )?contents|toc|index)$/i;

interface MarkdownOptions {
  source: string;
  /** The lines are the file's own, and not those of a conversion. */
  numbered: boolean;
  /** The title of text above the first heading, in place of the file's name. */
  untitled?: string;
}

/** The headings that open a thread or a section. An answer keeps its own subheadings, unless they ask too. */
function openingHeadings(headings: Heading[]): Heading[] {
  // A lone top heading is the document's title, even when it asks something.
  const tops = headings.filter(({ level }) => level === 1);
  let answerLevel = Infinity;
  return headings.filter((heading) => {
    const asks = isQuestion(heading.title);
    // A bold "Why not?" goes on with the answer.
    const isAside = heading.level > 6 && heading.title.split(" ").length < 4;
    if (heading.level > answerLevel && (!asks || isAside)) return false;
    answerLevel = asks && !(tops.length === 1 && heading === tops[0]) ? heading.level : Infinity;
    return true;
  });
}

/** A thread for each heading that asks a question, and sections for the rest. */
export function* threadsInMarkdown(
  markdown: string,
  { source, numbered, untitled }: MarkdownOptions,
): Generator<Thread> {
  const { headings, lines } = outlineMarkdown(markdown);
  const opening = openingHeadings(headings);
  const parts = [undefined, ...opening].map((heading, index): Part => {
    const start = heading?.end ?? 0;
    const text = lines.slice(start, opening[index]?.start).join("\n");
    return {
      title: heading ? heading.title : text.trim() && untitled,
      isOpening: !heading,
      text,
      ...(numbered && { startLine: start + 1, titleLine: heading && heading.start + 1 }),
    };
  });
  const kept = parts.filter(({ title = "", text }) => text.trim() || !CONTENTS.test(title));
  yield* toThreadsAndSections(kept, { source, format: "markdown" });
}
