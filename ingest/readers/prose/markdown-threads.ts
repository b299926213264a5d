import type { Thread } from "../../thread.ts";
import { type Heading, isQuestion, outlineMarkdown } from "./markdown-outline.ts";
import { type Part, postOf, toSections } from "./sections.ts";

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
    if (heading.level > answerLevel && (!asks || heading.level > 6)) return false;
    answerLevel = asks && !(tops.length === 1 && heading === tops[0]) ? heading.level : Infinity;
    return true;
  });
}

function faqThread(part: Part, { start, end }: Heading, numbered: boolean): Thread {
  const title = part.title!.replace(/^(Q|Question) ?\d*[:.] |^\d{1,3}[.)] /, "");
  const question = { body: title, ...(numbered && { startLine: start + 1, endLine: end }) };
  return { title, format: "markdown", question, answers: [postOf(part)] };
}

/** A thread for each heading that asks a question, and sections for the rest. */
export function* threadsInMarkdown(
  markdown: string,
  { source, numbered, untitled }: MarkdownOptions,
): Generator<Thread> {
  const { headings, lines } = outlineMarkdown(markdown);
  const opening = openingHeadings(headings);
  const sections: Part[] = [];
  for (const [index, heading] of [undefined, ...opening].entries()) {
    const start = heading?.end ?? 0;
    const part: Part = {
      title: heading?.title,
      text: lines.slice(start, opening[index]?.start).join("\n"),
      ...(numbered && { startLine: start + 1, titleLine: heading && heading.start + 1 }),
    };
    const isEmpty = !part.text.trim();
    if (!heading && !isEmpty) part.title = untitled;
    if (heading && !isEmpty && isQuestion(heading.title)) {
      // Bare headings just above a question only group the questions.
      while (
        sections.length > 0 &&
        !sections.at(-1)!.text.trim() &&
        !isQuestion(sections.at(-1)!.title ?? "")
      ) {
        sections.pop();
      }
      yield* toSections(sections.splice(0), { source, format: "markdown" });
      yield faqThread(part, heading, numbered);
    } else if (!isEmpty || !/^((table of )?contents|toc|index)$/i.test(part.title ?? "")) {
      sections.push(part);
    }
  }
  yield* toSections(sections, { source, format: "markdown" });
}
