import { isStopWord, mayEndPhrase } from "../text/stop-words.ts";
import { stem, type Term, termsOf } from "../text/terms.ts";

/** A longer question has words enough without guesses. */
const MOST_WORDS = 16;

/** Two words of a question that the documents may write as one: "Wi-Fi", or "back up". */
export interface Compound {
  whole: Term;
  pieces: string[];
}

export function compoundsOf(question: string): Compound[] {
  const words = termsOf(question).filter(({ kind }) => kind === "word");
  if (words.length > MOST_WORDS) return [];
  return words.slice(1).flatMap((second, i) => {
    const first = words[i]!;
    const written = [" ", "-"]
      .map((joint) => first.written + joint + second.written)
      .find((one) => question.includes(one));
    const text = stem(first.written + second.written);
    if (!written || isStopWord(first.text) || isStopWord(text) || !mayEndPhrase(second.text)) return [];
    return { whole: { text, kind: "part", written }, pieces: [first.text, second.text] };
  });
}

/** Adds the compounds that the store has. Where it lacks a piece, the compound is the word, in place of its pieces. */
export function withCompounds(terms: Term[], compounds: Compound[], counts: Map<string, number>): Term[] {
  const known = compounds.filter(({ whole }) => counts.has(whole.text));
  const meant = known.filter(({ pieces }) =>
    pieces.some((piece) => !isStopWord(piece) && !counts.has(piece)),
  );
  const pieces = new Set(meant.flatMap((one) => one.pieces));
  const wholes = known.map((one): Term => ({ ...one.whole, kind: meant.includes(one) ? "word" : "part" }));
  // One that the question also has as a word stays a word.
  const added = wholes.filter(
    (whole) => !terms.some(({ text, kind }) => text === whole.text && kind !== "part"),
  );
  return [...terms.filter(({ text }) => !pieces.has(text)), ...added];
}
