import type { Range } from "./fences.ts";
import { subjectTerms } from "./stop-words.ts";
import { termsOf } from "./terms.ts";

/** A shorter start of a word would mark too many others. */
const SHORTEST_START = 3;

/** Finds where a text has a query's terms, in order, as whole words. The query's last word may be half typed. */
export function createMatchFinder(query: string): (text: string) => Range[] {
  const wanted = new Set(subjectTerms(query).map(({ text }) => text));
  const last = termsOf(query).at(-1);
  const start =
    last && wanted.has(last.text) && last.written.length >= SHORTEST_START
      ? last.written.toLowerCase()
      : undefined;
  return (text) => {
    const ranges: Range[] = [];
    let whole = { start: 0, end: 0 };
    let from = 0;
    for (const { text: term, kind, written } of termsOf(text)) {
      // A name's parts stand inside it, and any other term after it.
      const inside = text.indexOf(written, from);
      const isInside =
        inside >= 0 &&
        inside + written.length <= whole.end &&
        (kind === "part" || !/^\p{L}+$/u.test(text.slice(whole.start, whole.end)));
      const at = isInside ? inside : text.indexOf(written, whole.end);
      if (at < 0) continue;
      if (!isInside) whole = { start: at, end: at + written.length };
      from = at;
      const isMatch = wanted.has(term) || (start !== undefined && written.toLowerCase().startsWith(start));
      if (isMatch && at >= (ranges.at(-1)?.end ?? 0)) ranges.push({ start: at, end: at + written.length });
    }
    return ranges;
  };
}
