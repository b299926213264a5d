import { isNegative } from "./clauses.ts";
import { isContent, type Word, wordsOf } from "./words.ts";

const VERDICT = /^[*_]{0,3}(?<word>yes|no)[*_]{0,3}(?:\s?[,.!:;—–]|\s-\s|$)[*_]{0,3}\s*/i;

/** Parts an opening "Yes" or "No" from what the sentence goes on to state. */
export function splitVerdict(sentence: string): { isYes?: boolean; statement: string } {
  const match = VERDICT.exec(sentence);
  if (!match) return { statement: sentence };
  // Only a plain word gets a capital: `strncpy` and iOS keep their case.
  const statement = sentence
    .slice(match[0].length)
    .replace(/^\p{Ll}(?=\p{Ll}*[\s,'’])/u, (letter) => letter.toUpperCase());
  return { isYes: match.groups?.word?.toLowerCase() === "yes", statement };
}

const contentOf = (words: Word[]): string =>
  words
    .filter(isContent)
    .map(({ key }) => key)
    .join(" ");

/**
 * Whether a sentence's "Yes" or "No" only repeats its statement, whose first clause is the question's words in their
 * order, negated for "No". Then a source that supports one supports both. Any other is the writer's own conclusion.
 */
export function statesVerdict(sentence: string, question: string): boolean {
  const { isYes, statement } = splitVerdict(sentence);
  const opening = wordsOf(statement).filter(({ clause }) => clause === 0);
  const negators = opening.filter(({ kind }) => kind === "negator").length;
  return question.split("\n").some((line) => {
    const asked = wordsOf(line);
    if (isNegative(asked) || contentOf(asked) === "") return false;
    return contentOf(opening) === contentOf(asked) && negators === (isYes ? 0 : 1);
  });
}
