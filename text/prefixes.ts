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

/** How often a question's term, or two of them side by side, stand in a term string. */
export function occurrences(terms: string, term: string): number {
  if (term.includes(MARK)) return prefixOccurrences(terms, term.split(" ") as [string, string?]);
  let count = 0;
  for (let at = terms.indexOf(term); at >= 0; at = terms.indexOf(term, at + term.length)) {
    const end = at + term.length;
    if ((at === 0 || terms[at - 1] === " ") && (end === terms.length || terms[end] === " ")) count++;
  }
  return count;
}

function prefixOccurrences(terms: string, [first, second]: [string, string?]): number {
  const padded = ` ${terms} `;
  const opening = (term: string): string => ` ${prefixOf(term) ?? `${term} `}`;
  const start = opening(first);
  let count = 0;
  for (let at = padded.indexOf(start); at >= 0; at = padded.indexOf(start, at + 1))
    if (!second || padded.startsWith(opening(second), padded.indexOf(" ", at + 1))) count++;
  return count;
}

export function holds(terms: string, term: string): boolean {
  return occurrences(terms, term) > 0;
}
