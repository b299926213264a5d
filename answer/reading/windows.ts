import { highest, sum } from "../../core/maths.ts";
import { sharedHeadings, titlePath } from "../../core/thread.ts";
import { fencedRanges } from "../../text/fences.ts";
import { weightOf } from "../../search/matching.ts";
import type { QueryTerm } from "../../search/query.ts";
import { codeWindow } from "../quoting/code-window.ts";
import type { QuotablePost } from "../quoting/quotable-posts.ts";
import { isSentence, type Unit, unitsOf } from "../quoting/units.ts";

/** In characters. `line` is the most that the reader is shown of a sentence or a block of code. */
const MOST = { window: 950, line: 320, lines: 24 };
/** Of one post, in characters. */
export const MOST_READ = 12_000;
const MOST_POSTS = { thread: 6, article: 12 };
/** What speaks for reading a window first, beside its post's own merit. */
const PROMISE = { terms: 0.4, opening: 0.08 };

export type ReadablePost = Pick<QuotablePost, "quotable" | "doubtfulCuts" | "merit" | "section"> & {
  hit: Pick<QuotablePost["hit"], "title" | "headings">;
};

/** A sentence as the reader sees it. A heading has no unit. */
interface Line<Post> {
  text: string;
  post: Post;
  unit?: Unit;
}

/** Whole sentences that are read together: of one answer, or of an article's neighbouring sections. */
export interface Window<Post> {
  title: string;
  lines: Line<Post>[];
}

/** Where to start reading a very long post: a little before the rarest word of the question that it has, and not in code. */
function startOf(quotable: string, terms: QueryTerm[]): number {
  if (quotable.length <= MOST_READ) return 0;
  const lower = quotable.toLowerCase();
  const words = terms.flatMap(({ written, text }) => [written.toLowerCase(), text]);
  const at = lower.indexOf(words.find((word) => lower.includes(word)) ?? "");
  if (at < MOST_READ / 2) return 0;
  const from = Math.max(at - MOST_READ / 2, quotable.lastIndexOf("\n\n", at - MOST.window));
  const code = fencedRanges(quotable.slice(0, at + MOST_READ)).find(
    ({ start, end }) => start < from && from < end,
  );
  return !code ? from : code.end <= at ? code.end : code.start;
}

function boundedUnits({ quotable, doubtfulCuts }: ReadablePost, terms: QueryTerm[]): Unit[] {
  const from = startOf(quotable, terms);
  const text = quotable.slice(from, from + MOST_READ);
  const units = unitsOf(text, terms, doubtfulCuts).map((unit) => ({ ...unit, offset: unit.offset + from }));
  // A sentence at either end may have been cut.
  const isCut = (unit: Unit): boolean =>
    isSentence(unit) &&
    ((from > 0 && unit.index === 0 && quotable[from] !== "\n") ||
      (from + text.length < quotable.length && unit === units.at(-1)));
  return units.filter((unit) => !isCut(unit)).map((unit, index) => ({ ...unit, index }));
}

function shown(unit: Unit): string {
  if (isSentence(unit)) return unit.plain.replace(/https?:\/\/\S+/g, "link");
  const { text, cut } = codeWindow(unit);
  return [cut?.header, text]
    .filter(Boolean)
    .join(" ")
    .replace(/[\s|:-]{3,}/g, " ");
}

function linesOf<Post extends ReadablePost>(post: Post, terms: QueryTerm[], depth: number): Line<Post>[] {
  const heading = post.section && post.hit.headings?.slice(depth).join(" › ");
  const units = boundedUnits(post, terms);
  return [
    ...(heading ? [{ text: `# ${heading}`, post }] : []),
    ...units.map((unit) => ({ text: shown(unit).slice(0, MOST.line), post, unit })),
  ];
}

/** Evenly filled, since a last window of one sentence has nothing to be read against. */
function packed<Post>(lines: Line<Post>[]): Line<Post>[][] {
  const total = sum(lines.map(({ text }) => text.length));
  const target = total / Math.ceil(total / MOST.window);
  const windows: Line<Post>[][] = [];
  let length = 0;
  for (const line of lines) {
    const last = windows.at(-1);
    const isFull = !last || length + line.text.length / 2 > target || last.length >= MOST.lines;
    // A heading stays with its text.
    if (isFull && (!last || last.at(-1)?.unit)) {
      windows.push([]);
      length = 0;
    }
    windows.at(-1)!.push(line);
    length += line.text.length;
  }
  return windows;
}

/** The best posts of one thread as windows, the most promising first. The work is bounded, whatever their size. */
export function windowsOf<Post extends ReadablePost>(posts: Post[], terms: QueryTerm[]): Window<Post>[] {
  const isArticle = posts[0]?.section !== undefined;
  const stretches = isArticle
    ? [posts.slice(0, MOST_POSTS.article).sort((a, b) => a.section! - b.section!)]
    : posts.slice(0, MOST_POSTS.thread).map((post) => [post]);
  const whole = sum(terms.map(weightOf)) || 1;
  const promiseOf = (lines: Line<Post>[]): number =>
    highest(lines.map(({ post }) => post.merit))! +
    (PROMISE.terms * sum([...new Set(lines.flatMap(({ unit }) => unit?.terms ?? []))].map(weightOf))) /
      whole +
    PROMISE.opening * Number(lines.some(({ unit }) => unit?.index === 0));
  return stretches
    .flatMap((own) => {
      const headings = sharedHeadings(own.map(({ hit }) => hit));
      const title = titlePath({ title: own[0]!.hit.title, headings });
      const lines = own.flatMap((post) => linesOf(post, terms, headings.length));
      return packed(lines).map((some) => ({ title, lines: some, promise: promiseOf(some) }));
    })
    .sort((a, b) => b.promise - a.promise);
}
