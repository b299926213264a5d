import { ENGLISH } from "../core/language.ts";
import { languagesOf } from "../index/documents/languages.ts";
import { stem, type Term, UNSPACED } from "../index/keywords/terms.ts";
import type { Store } from "../index/store/store.ts";
import { isInOtherScript, looksEnglish, stopWordsOf } from "../ingest/language.ts";
import { lexiconEntry } from "../models/lexicon.ts";

/** Japanese writes its particles and endings in this script, and its nouns and stems in others. */
const HIRAGANA = /^\p{sc=Hiragana}+$/u;
/** The languages of the scripts that have no spaces. */
const UNSPACED_LANGUAGES = ["zh", "ja", "th"];

const stemsByLanguage = new Map<string, Set<string>>();

function isStopWordOf(languages: string[], term: string): boolean {
  return languages.some((language) => {
    const stems = stemsByLanguage.get(language) ?? new Set(stopWordsOf(language).map(stem));
    stemsByLanguage.set(language, stems);
    return stems.has(term);
  });
}

/**
 * The store has such text as pairs of characters. Of those, the pairs that touch a stop word are left out. A word's
 * first pair stands for the word, and the others are parts.
 */
function termsOfRun(run: string): Term[] {
  const characters = [...new Intl.Segmenter("und", { granularity: "word" }).segment(run)].flatMap(
    ({ segment: word }) => {
      const isStop = HIRAGANA.test(word) || isStopWordOf(UNSPACED_LANGUAGES, word);
      return [...word].map((character, place) => ({ character, place, word, isStop }));
    },
  );
  const [only] = characters;
  if (characters.length === 1 && !only?.isStop) return [{ text: run, kind: "word", written: run }];
  return characters.flatMap((first, i): Term | [] => {
    const second = characters[i + 1];
    if (!second) return [];
    const text = first.character + second.character;
    // The segmenter leaves a word that it does not know as single characters, of which one may be a stop word.
    const isUnknown = text === first.word + second.word;
    if (first.isStop || second.isStop)
      return isUnknown && first.isStop !== second.isStop && !/\p{sc=Hiragana}/u.test(text)
        ? { text, kind: "part", written: text }
        : [];
    if (second.place > 0) return { text, kind: first.place === 0 ? "word" : "part", written: first.word };
    return { text, kind: isUnknown ? "word" : "part", written: text };
  });
}

/** A question is too short to tell its language from, so the store's languages are tried. */
async function languagesFor(store: Store, text: string, terms: Term[]): Promise<string[]> {
  const isEnglish = ({ kind, text: term }: Term): boolean => kind !== "word" || !!lexiconEntry(term).vector;
  if (looksEnglish(text) || terms.every(isEnglish)) return [];
  return (await languagesOf(store))
    .map(({ language }) => language)
    .filter((language) => language !== ENGLISH);
}

/** A question's terms without the stop words of other languages, and whether it is in such a language. */
export async function inItsLanguage(
  store: Store,
  text: string,
  terms: Term[],
): Promise<{ terms: Term[]; isEnglish: boolean; isOnlyStopWords: boolean }> {
  const languages = await languagesFor(store, text, terms);
  const isUnspaced = (term: Term): boolean => term.kind === "word" && term.text.search(UNSPACED) >= 0;
  const spaced = terms.filter((term) => !isUnspaced(term));
  // A word in capitals is a name, such as ES or DA.
  const kept = spaced.filter(
    ({ kind, text: term, written }) =>
      kind === "symbol" || /^[A-Z]{2,}$/.test(written) || !isStopWordOf(languages, term),
  );
  const pairs = (terms.some(isUnspaced) ? (text.match(UNSPACED) ?? []) : []).flatMap(termsOfRun);
  const all = [...kept, ...pairs];
  return {
    terms: all.length > 0 ? all : terms.map((term) => ({ ...term, kind: "part" })),
    isOnlyStopWords: all.length === 0 && terms.length > 0,
    isEnglish: kept.length === spaced.length && !isInOtherScript(text),
  };
}
