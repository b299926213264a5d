import { MAX_TERM } from "./terms.ts";

/** No stored term has this character. */
const MARK = "…";

/** A question's term that stands for every stored term with this start. */
export function asPrefix(start: string): string {
  return start + MARK;
}

/** Undefined for a term that stands only for itself. */
export function prefixOf(term: string): string | undefined {
  return term.endsWith(MARK) ? term.slice(0, -MARK.length) : undefined;
}

/** Where a question's term starts in a term string, each time. */
function placesOf(terms: string, term: string): number[] {
  const prefix = prefixOf(term);
  const text = prefix ?? term;
  const places: number[] = [];
  for (let at = text ? terms.indexOf(text) : -1; at >= 0; at = terms.indexOf(text, at + text.length)) {
    const end = at + text.length;
    if ((at === 0 || terms[at - 1] === " ") && (prefix || end === terms.length || terms[end] === " "))
      places.push(at);
  }
  return places;
}

export function occurrences(terms: string, term: string): number {
  return placesOf(terms, term).length;
}

/** Two of a question's terms, and how many places after the first the second may stand. */
export interface Pair {
  first: string;
  second: string;
  reach: number;
}

export function holdsPair(terms: string, { first, second, reach }: Pair): boolean {
  return placesOf(terms, first).some((at) => {
    const after = terms
      .slice(at, at + (reach + 1) * (MAX_TERM + 1))
      .split(" ", reach + 1)
      .slice(1);
    return holds(after.join(" "), second);
  });
}

export function holds(terms: string, term: string): boolean {
  return occurrences(terms, term) > 0;
}
