import type { Embedder } from "../embedding/embedder.ts";
import { oneEditAway } from "../keywords/spelling.ts";
import { stem, type Term } from "../keywords/terms.ts";
import type { Store, TermStatistics } from "../store/store.ts";

const CORRECTED_TERMS = 8;
const ENDINGS = /(?:ing|ion|ed|ies|ment|able|ity)$/;

/** A typo in a word's ending keeps it from being stemmed, so that its term is several edits from the right one. */
function stemsWithMendedEnding({ text, written }: Term): string[] {
  const word = written.toLowerCase();
  if (text !== word || ENDINGS.test(word)) return [];
  return oneEditAway(word)
    .filter((edit) => ENDINGS.test(edit))
    .map(stem);
}

/** The terms' statistics, with corrections for the likely typos among them. */
export async function lookUp(store: Store, embedder: Embedder, terms: Term[]): Promise<TermStatistics> {
  const countTokens = await embedder.tokenCounter();
  // A word that the model knows whole is a real word that these documents lack, not a typo.
  const suspects = terms
    .filter(({ written }) => /^[a-z]{5,24}$/i.test(written) && countTokens(written) > 1)
    .slice(0, CORRECTED_TERMS);
  const guesses = new Map(suspects.map((term) => [term.text, stemsWithMendedEnding(term)]));
  const wanted = new Set([...terms.map(({ text }) => text), ...[...guesses.values()].flat()]);
  const statistics = await store.termStatistics([...wanted], [...guesses.keys()]);
  for (const [term, stems] of guesses) {
    const meant = stems.find((guess) => statistics.counts.has(guess));
    if (meant && !statistics.counts.has(term)) statistics.corrections.set(term, meant);
  }
  return statistics;
}

export function mendTypos(text: string, terms: Term[], corrections: Map<string, string>): string {
  let mended = text;
  for (const { text: term, written } of terms) {
    const meant = corrections.get(term);
    const word = meant && oneEditAway(written).find((edit) => stem(edit) === meant);
    if (word) mended = mended.replace(new RegExp(`(?<!\\p{L})${written}(?!\\p{L})`, "gu"), word);
  }
  return mended;
}
