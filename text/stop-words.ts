import { PARTICLES, STOP_WORDS } from "./english.ts";
import { stem, type Term, termsOf } from "./terms.ts";

const STOP_TERMS = new Set(STOP_WORDS.map(stem));

/** A small word is meant as a keyword if it is quoted, or said to be one. */
const KEYWORD =
  /[`"'](\w{1,20})[`"']|\b(?!(?:the|an?)\b)(\w{2,6}) (?:statement|keyword|operator|clause|loop|pointer)/gi;

/** Stands for any value. Capitals do not: C and R are languages. */
const PLACEHOLDER = /^[bxyz]$|(?:^|\.)(?:foo|foobar|baz|qux)$/;

export function isStopWord(term: string): boolean {
  return STOP_TERMS.has(term);
}

/** As in "sign in" and "time off", and not "edit or". */
export function mayEndPhrase(term: string): boolean {
  return !isStopWord(term) || PARTICLES.includes(term);
}

/** The terms that carry a text's subject, each once. */
export function subjectTerms(text: string): Term[] {
  const quoted = new Set([...text.matchAll(KEYWORD)].map((match) => stem(match[1] ?? match[2] ?? "")));
  const all = termsOf(text);
  const terms = new Map<string, Term>();
  for (const [i, term] of all.entries()) {
    const next = all[i + 1];
    // In "x axis", the letter says which.
    const qualifies = term.written.length === 1 && next?.kind === "word" && !isStopWord(next.text);
    const isFiller =
      (term.kind !== "symbol" && isStopWord(term.text) && !quoted.has(term.text)) ||
      (PLACEHOLDER.test(term.written) && !qualifies);
    if (!isFiller && (!terms.has(term.text) || term.kind === "symbol")) terms.set(term.text, term);
  }
  return [...terms.values()];
}
