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
    let from = 0;
    for (const { text: term, written } of termsOf(text)) {
      // The parts of a name start inside it, so only the start of a term moves the search on.
      const at = text.indexOf(written, from);
      if (at < 0) continue;
      from = at;
      const isMatch = wanted.has(term) || (start !== undefined && written.toLowerCase().startsWith(start));
      if (isMatch && at >= (ranges.at(-1)?.end ?? 0)) ranges.push({ start: at, end: at + written.length });
    }
    return ranges;
  };
}
