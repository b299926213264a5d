import { posix } from "node:path";
import type { Thread, ThreadPost } from "../../../core/thread.ts";
import { countLineEnds, trimBlankLines } from "../../files/line-ends.ts";
import { fencedRanges, type Range } from "../../markup/fences.ts";

/** A heading and the text under it, up to the next heading. */
export interface Part {
  title?: string;
  /** The text stands above the first heading, and its title is the whole document's. */
  isOpening?: boolean;
  text: string;
  /** The lines at which the heading and the text start, in a text file. */
  titleLine?: number;
  startLine?: number;
  page?: number;
}

/** About a page: the most that is still worth citing as a whole. */
const SECTION_CHARACTERS = 4000;
const BREAKS = ["\n\n", "\n", ". ", " "];
const MAX_JOINED_TITLES = 3;

function cutAfter(text: string, start: number): number {
  const limit = start + SECTION_CHARACTERS;
  if (limit >= text.length) return text.length;
  const window = text.slice(start, limit);
  for (const sign of BREAKS) {
    const at = window.lastIndexOf(sign);
    if (at > SECTION_CHARACTERS / 8) return start + at + sign.length;
  }
  return text.codePointAt(limit - 1)! > 0xffff ? limit - 1 : limit;
}

/** The stretch of a part's text as a post, with the lines that its words stand on. */
export function postOf({ text, startLine, page }: Part): ThreadPost {
  const body = trimBlankLines(text);
  if (startLine === undefined) return page === undefined ? { body } : { body, page };
  const first = startLine + countLineEnds(text.slice(0, text.length - text.trimStart().length));
  return { body, startLine: first, endLine: first + countLineEnds(body) };
}

/** Cuts between paragraphs where it can, and never inside one of the `whole` ranges. */
function* citablePosts(part: Part, whole: Range[]): Generator<ThreadPost> {
  let { startLine } = part;
  let next = 0;
  for (let start = 0; start < part.text.length;) {
    let end = cutAfter(part.text, start);
    while (whole[next] && whole[next]!.end <= end) next++;
    const block = whole[next];
    if (block && block.start < end) end = block.start > start ? block.start : block.end;
    const text = part.text.slice(start, end);
    if (text.trim()) yield postOf({ text, startLine, page: part.page });
    if (startLine !== undefined) startLine += countLineEnds(text);
    start = end;
  }
}

/**
 * Parts as sections of a citable size. A heading with no text of its own joins the next one's title, so that
 * its words can still be found. Text under no heading goes by the file's name.
 */
export function* toSections(
  parts: Iterable<Part>,
  { source, format }: { source: string; format: "text" | "markdown" },
): Generator<Thread> {
  function* sectionsOf(title: string, part: Part): Generator<Thread> {
    for (const post of citablePosts(part, format === "markdown" ? fencedRanges(part.text) : [])) {
      yield { title, format, section: true, question: { body: "" }, answers: [post] };
    }
  }
  const bare: Part[] = [];
  function* alone(headings: Part[]): Generator<Thread> {
    for (const { title = "", titleLine, page } of headings) {
      yield* sectionsOf(title, { text: title, startLine: titleLine, page });
    }
  }

  for (const part of parts) {
    if (part.text.trim()) {
      const titles = [...bare.splice(0), part].flatMap(({ title }) => title || []);
      yield* sectionsOf(titles.join(" › ") || posix.basename(source), part);
    } else if (part.title && bare.push(part) >= MAX_JOINED_TITLES) {
      yield* alone(bare.splice(0, 1));
    }
  }
  yield* alone(bare);
}
