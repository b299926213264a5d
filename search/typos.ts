import { formerStem } from "../text/english.ts";
import { folded } from "../text/scripts.ts";
import { isStopWord } from "../text/stop-words.ts";
import { prefixOf } from "../text/prefixes.ts";
import { oneEditAway } from "../text/spelling.ts";
import { stem, type Term } from "../text/terms.ts";
import type { Store, TermStatistics } from "../index/store/store.ts";
import type { TokenCounter } from "../models/embedding/embedder.ts";

const CORRECTED_TERMS = 8;
/** From this length on, two different words are seldom one edit apart. */
const LONG_WORD = 8;
const ENDINGS = /(?:ing|ion|ed|ies|ment|able|ity)$/;

/** A typo in a word's ending keeps it from being stemmed, so that its term is several edits from the right one. */
function stemsWithMendedEnding({ text, written }: Term): string[] {
  const word = written.toLowerCase();
  if (text !== word || ENDINGS.test(word)) return [];
  return oneEditAway(word)
    .filter((edit) => ENDINGS.test(edit))
    .map(stem);
}

/** The commonest slip, and so the likeliest where several words are one edit away. */
function stemsWithDoubledLetter({ written }: Term): string[] {
  return [...written].map((letter, i) => stem(written.slice(0, i) + letter + written.slice(i)));
}

/** The word that was meant. A short one must be better known to the model than what was typed, which may be a name. */
function wordFor(written: string, term: string, countTokens: TokenCounter): string | undefined {
  const [word] = oneEditAway(written)
    .filter((edit) => stem(edit) === term)
    .sort((a, b) => countTokens(a) - countTokens(b));
  return word && (written.length >= LONG_WORD || countTokens(word) < countTokens(written)) ? word : undefined;
}

/** The terms' statistics, and the text with its typos mended. */
export async function lookUp(
  store: Store,
  countTokens: TokenCounter,
  asked: string,
  terms: Term[],
  alsoCounted: string[],
): Promise<TermStatistics & { text: string }> {
  // A word that the model knows, with or without its ending, is a real word that these documents lack.
  const isKnown = (word: string): boolean =>
    [word, word.replace(/(?:ers?|ors?|ly|s)$/, "")].some((form) => countTokens(form) === 1);
  const suspects = terms
    .filter(({ text, written }) => /^[a-z]{5,24}$/i.test(written) && !prefixOf(text) && !isKnown(written))
    // A short word with a capital in mid-sentence is a name.
    .filter(
      ({ written }) => written.length >= LONG_WORD || /^[a-z]+$/.test(written) || asked.startsWith(written),
    )
    .slice(0, CORRECTED_TERMS);
  const guesses = new Map(
    suspects.map((term) => [term.text, [...stemsWithDoubledLetter(term), ...stemsWithMendedEnding(term)]]),
  );
  const former = new Map(
    terms
      .filter(({ kind, text }) => kind !== "part" && !prefixOf(text))
      .map(({ text, written }) => [text, formerStem(folded(written))]),
  );
  const wanted = new Set([
    ...terms.map(({ text }) => text),
    ...former.values(),
    ...alsoCounted,
    ...[...guesses.values()].flat(),
  ]);
  const statistics = await store.termStatistics([...wanted], [...guesses.keys()]);

  const corrections = new Map<string, string>();
  for (const [term, old] of former)
    if (!statistics.counts.has(term) && statistics.counts.has(old) && !isStopWord(old))
      corrections.set(term, old);
  let text = asked;
  for (const { text: term, written } of suspects) {
    if (statistics.counts.has(term) || corrections.has(term)) continue;
    const meant =
      guesses.get(term)?.find((guess) => statistics.counts.has(guess)) ?? statistics.corrections.get(term);
    const word = meant && wordFor(written, meant, countTokens);
    if (!meant || !word) continue;
    corrections.set(term, meant);
    text = text.replace(new RegExp(`(?<!\\p{L})${written}(?!\\p{L})`, "gu"), word);
  }
  return { ...statistics, corrections, text };
}
