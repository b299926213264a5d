import type { Thread, ThreadPost } from "../../../core/thread.ts";
import { countLineEnds, trimBlankLines } from "../../files/line-ends.ts";
import { fencedRanges, type Range } from "../../markup/fences.ts";
import type { Outline } from "./outline.ts";

/** A heading and the text under it, up to the next heading. */
export interface Part {
  title?: string;
  text: string;
  /** The indexes of the lines at which the heading and the text start. */
  titleLine?: number;
  start: number;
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

/** Cuts between paragraphs where it can, and never inside a fenced code block. */
function* citablePosts(part: Part, outline: Outline): Generator<ThreadPost> {
  const whole: Range[] = outline.format === "markdown" ? fencedRanges(part.text) : [];
  let line = part.start;
  let next = 0;
  for (let start = 0; start < part.text.length;) {
    let end = cutAfter(part.text, start);
    while (whole[next] && whole[next]!.end <= end) next++;
    const block = whole[next];
    if (block && block.start < end) end = block.start > start ? block.start : block.end;
    const text = part.text.slice(start, end);
    if (text.trim()) yield postOf({ text, start: line }, outline);
    line += countLineEnds(text);
    start = end;
  }
}

/**
 * Parts as sections of a citable size. A heading with no text of its own joins the next one's title, so that
 * its words can still be found.
 */
export function* toSections(parts: Iterable<Part>, outline: Outline, untitled: string): Generator<Thread> {
  function* sectionsOf(title: string, part: Part): Generator<Thread> {
    for (const page of byPage(part, outline)) {
      for (const post of citablePosts(page, outline))
        yield { title, format: outline.format, section: true, question: { body: "" }, answers: [post] };
    }
  }
  const bare: Part[] = [];
  function* alone(headings: Part[]): Generator<Thread> {
    for (const { title = "", titleLine = 0 } of headings)
      yield* sectionsOf(title, { text: title, start: titleLine });
  }

  for (const part of parts) {
    if (part.text.trim()) {
      const titles = [...bare.splice(0), part].flatMap(({ title }) => title || []);
      yield* sectionsOf(titles.join(" › ") || untitled, part);
    } else if (part.title && bare.push(part) >= MAX_JOINED_TITLES) {
      yield* alone(bare.splice(0, 1));
    }
  }
  yield* alone(bare);
}
