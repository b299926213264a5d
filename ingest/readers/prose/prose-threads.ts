import { posix } from "node:path";
import { sharedHeadings, type Thread, type ThreadPost } from "../../../core/thread.ts";
import { type Section, toArticles } from "./articles.ts";
import type { Candidate } from "./candidates.ts";
import { findOpenings, type Opening } from "./find-questions.ts";
import { dedent, type Outline, TAB } from "./outline.ts";
import { answerLabelOf, lettersOf } from "./question-signs.ts";
import { postOf, toSections } from "./sections.ts";

/** What is known of a page from outside its text. */
export interface PageDetails {
  /** Such as that of its front matter. */
  title?: string;
  /** Where it is published. */
  address?: string;
}

type Heading = Pick<Candidate, "text" | "level" | "until" | "anchor">;

const CONTENTS = /^((table of )?contents|toc|index)$/i;
/** How far below a labelled question its `A:` is looked for. */
const MAX_DETAIL_LINES = 40;

/** A rule or an anchor after an answer belongs to the next question. */
function endOfAnswer(lines: string[]): number {
  const isTrimming = (line: string): boolean =>
    /^(([-*_=] ?){3,200}|<a (name|id)=[^<>]*>(<\/a>)?|)$/.test(line.trim());
  return lines.findLastIndex((line) => !isTrimming(line)) + 1;
}

function threadOf(outline: Outline, block: Candidate, end: number): Thread | undefined {
  const { format, placeOf } = outline;
  const { words: title, rest, isLabelled } = block;
  const start = rest === undefined ? block.end : block.end - 1;
  const below = [...(rest === undefined ? [] : [rest]), ...outline.lines.slice(block.end, end)];
  const first = below.findIndex((line) => line.trim());
  const labelled = below
    .slice(0, isLabelled ? MAX_DETAIL_LINES : first + 1)
    .findIndex((line, index) => answerLabelOf(line, { isLabelled: isLabelled && index === first }));
  const details = dedent(below.slice(0, Math.max(labelled, 0)))
    .join("\n")
    .trim();
  const lines = below.slice(Math.max(labelled, 0), endOfAnswer(below));
  const label = labelled < 0 ? "" : (answerLabelOf(lines[0] ?? "", block) ?? "");
  // The first line has lost its label or its question, so its indentation says nothing.
  const hangs = label !== "" || rest !== undefined;
  const isCode = format === "markdown" && block.kind === "heading";
  const body = hangs
    ? [(lines[0] ?? "").slice(label.length).trimStart(), ...dedent(lines.slice(1))]
    : isCode
      ? lines
      : dedent(lines);
  const answer = postOf({ text: body.join("\n"), start: start + Math.max(labelled, 0) }, outline);
  if (!answer.body || !title) return undefined;

  const key = (block.written ?? block.text)
    .replace(/^(Q|Question) ?\d*[:.]\s/, "")
    .replace(/^\d{1,3}[.)] /, "");
  const question = {
    body: details ? `${title}\n\n${details}` : title,
    ...placeOf(block.start, details ? start + labelled - 1 : block.end - 1),
  };
  return { title, ...(key !== title && { key }), format, question, answers: [answer] };
}

/** A numbered caption, such as "2.1 Scope", stands below "2 Terms", and any caption below one in capitals. Tabs stand below all else. */
function levelOf({ level, look, isCaption, number, text }: Candidate): number {
  if (look === TAB) return Infinity;
  return isCaption ? level + (number?.length ?? Number(/\p{Ll}/u.test(text))) : level;
}

function placed(post: ThreadPost, path: Heading[], address?: string): ThreadPost {
  const anchor = path.findLast((heading) => heading.anchor)?.anchor;
  const fragment = post.page
    ? `#page=${post.page}`
    : anchor
      ? `#${encodeURIComponent(anchor.toWellFormed())}`
      : "";
  return { ...post, headings: path.map(({ text }) => text), ...(address && { url: address + fragment }) };
}

function toArticle(sections: Section[], { format }: Outline, source: string): Thread {
  const posts = sections.map(({ post }) => post);
  const shared = sharedHeadings(posts).at(-1);
  // A page with no title goes by its file's name.
  const title = shared ?? posix.basename(source);
  const answers = shared ? posts : posts.map((post) => ({ ...post, headings: [title, ...post.headings!] }));
  const { url } = answers[0]!;
  return { title, ...(url && { url }), format, section: true, question: { body: "" }, answers };
}

/** A thread for each question, and articles of the rest, in the page's order. */
export function threadsInOutline(
  outline: Outline,
  source: string,
  { title, address }: PageDetails = {},
): Thread[] {
  const { lines } = outline;
  const openings = findOpenings(outline, source);
  const isRepeated = title !== undefined && lettersOf(title) === lettersOf(openings[0]?.block.text ?? "");
  let path: Heading[] = title && !isRepeated ? [{ text: title, level: -1 }] : [];
  const questions: { start: number; thread: Thread }[] = [];
  const sections: Section[] = [];

  function addSections(start: number, text: string): void {
    for (const post of toSections({ start, text }, outline))
      sections.push({ start, path, post: placed(post, path, address) });
  }

  /** Where a tab or a folded block ends, the text goes on under the heading above it. */
  function addText(start: number, end: number): void {
    for (let from = start; from < end;) {
      path = path.filter(({ until = Infinity }) => until > from);
      const to = Math.min(end, path.at(-1)?.until ?? end);
      addSections(from, lines.slice(from, to).join("\n"));
      from = to;
    }
  }

  function addOpening({ block, isQuestion }: Opening, next: Opening | undefined): void {
    const end = next?.block.start ?? lines.length;
    const level = block === openings[0]!.block && isRepeated ? -1 : levelOf(block);
    const heading = { ...block, level };
    // A question in body type stays under the caption above it, and a tab under the tab that holds it.
    const closes = block.kind === "heading" || !(isQuestion || block.look === TAB);
    path = path.filter(
      (above) => (above.until ?? Infinity) > block.start && !(closes && above.level >= level),
    );

    const answerEnd = Math.min(end, block.until ?? end);
    const thread = isQuestion ? threadOf(outline, block, answerEnd) : undefined;
    if (thread) {
      const { url } = placed(thread.question, [...path, heading], address);
      const [question, answer] = [thread.question, ...thread.answers].map((post) => placed(post, path));
      questions.push({
        start: block.start,
        thread: { ...thread, ...(url && { url }), question: question!, answers: [answer!] },
      });
      addText(answerEnd, end);
      if (block.kind === "heading") path = [...path, heading];
      return;
    }
    path = [...path, heading];
    const before = sections.length;
    addText(block.isCaption ? block.start + 1 : block.end, end);
    const groups = next && (levelOf(next.block) > level || (next.isQuestion && !block.asks));
    // Some pages put the product's name above their title, at the same level.
    const isBanner = block === openings[0]!.block && level === 1 && next?.block.level === 1;
    // A heading with nothing under it is its own text, so that its words can still be found.
    if (sections.length === before && !groups && !isBanner && !CONTENTS.test(block.text))
      addSections(block.start, block.text);
  }

  addText(0, openings[0]?.block.start ?? lines.length);
  openings.forEach((opening, index) => addOpening(opening, openings[index + 1]));
  const articles = toArticles(sections).map((own) => ({
    start: own[0]!.start,
    thread: toArticle(own, outline, source),
  }));
  return [...questions, ...articles].sort((a, b) => a.start - b.start).map(({ thread }) => thread);
}
