import type { ThreadPost } from "../../../core/thread.ts";
import { countLineEnds, trimBlankLines } from "../../files/line-ends.ts";
import { fencedRanges, type Range } from "../../../text/fences.ts";
import type { Outline } from "./outline.ts";

/** Some of an outline's text, and the index of the line at which it starts. */
export interface Part {
  text: string;
  start: number;
}

/** About a page: the most that is still worth citing as a whole. */
const SECTION_CHARACTERS = 4000;
const BREAKS = ["\n\n", "\n", ". ", " "];
const TABLE_HEADER = /^\|.{1,1000}\n\|[ :|-]{3,1000}\n/gm;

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

/** The stretch of a part's text as a post, with the place where its words stand. */
export function postOf({ text, start }: Part, { placeOf }: Outline): ThreadPost {
  const body = trimBlankLines(text);
  const first = start + countLineEnds(text.slice(0, text.length - text.trimStart().length));
  return { body, ...placeOf(first, first + countLineEnds(body)) };
}

/** A section is cited by its page, so it never crosses one. */
function byPage(part: Part, { placeOf }: Outline): Part[] {
  if (placeOf(part.start, part.start).page === undefined) return [part];
  const pages = new Map<number | undefined, Part>();
  for (const [index, line] of part.text.split("\n").entries()) {
    const start = part.start + index;
    const { page } = placeOf(start, start);
    const earlier = pages.get(page);
    if (earlier) earlier.text += `\n${line}`;
    else pages.set(page, { text: line, start });
  }
  return [...pages.values()];
}

/** Cuts between paragraphs where it can, and never inside a fenced code block. Each piece of a table has its header. */
function* citablePosts(part: Part, outline: Outline): Generator<ThreadPost> {
  const whole: Range[] = outline.format === "markdown" ? fencedRanges(part.text) : [];
  let line = part.start;
  let next = 0;
  let header = "";
  for (let start = 0; start < part.text.length;) {
    let end = cutAfter(part.text, start);
    while (whole[next] && whole[next]!.end <= end) next++;
    const block = whole[next];
    if (block && block.start < end) end = block.start > start ? block.start : block.end;
    const text = part.text.slice(start, end);
    const post = postOf({ text, start: line }, outline);
    const continues = text.startsWith("|") && text.search(TABLE_HEADER) !== 0;
    if (text.trim()) yield continues ? { ...post, body: header + post.body } : post;
    header = text.match(TABLE_HEADER)?.at(-1) ?? header;
    line += countLineEnds(text);
    start = end;
  }
}

/** The text under one heading, as sections of a citable size. */
export function toSections(part: Part, outline: Outline): ThreadPost[] {
  return byPage(part, outline).flatMap((page) => [...citablePosts(page, outline)]);
}
