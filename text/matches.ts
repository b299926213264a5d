import type { Range } from "./fences.ts";
import { subjectTerms } from "./stop-words.ts";
import { type Term, termsOf } from "./terms.ts";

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
  const isMatch = ({ text, written }: Term): boolean =>
    wanted.has(text) || (start !== undefined && written.toLowerCase().startsWith(start));
  return (text) => {
    const ranges: Range[] = [];
    // No term spans a space, so its place is looked for only in its own run of characters.
    for (const { 0: run, index } of text.matchAll(/\S+/g)) {
      let from = 0;
      for (const { written } of termsOf(run).filter(isMatch)) {
        const at = run.indexOf(written, from);
        if (at < 0) continue;
        from = at + written.length;
        ranges.push({ start: index + at, end: index + from });
      }
    }
    return ranges;
  };
}
