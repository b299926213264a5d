import { ENGLISH } from "../core/language.ts";
import { languagesOf } from "../ingest/pipeline/languages.ts";
import { type Term, termsOf } from "../text/terms.ts";
import type { Store } from "../index/store/store.ts";
import { isInOtherScript } from "../text/language.ts";
import { lexiconEntry } from "../models/lexicon.ts";
import { isForEnglish } from "../models/model-names.ts";
import { isStopWordOf, listedLanguages } from "../text/foreign-stop-words.ts";
import { isStopWord } from "../text/stop-words.ts";

/** ISO 639's code for a language that cannot be told. */
const UNDETERMINED = "und";
const READ_CHARACTERS = 1000;
/**
 * With an English model, a text is English at once if the lexicon has this share of its words, which spares a look at
 * the store. With another, that is too hasty: the lexicon has every word of "Comment faire du pain ?".
 */
const PLAINLY_ENGLISH = 0.9;
/** A language that the store lacks needs this many more stop words than one that it has. */
const STORE_LEAD = 1.5;
/** These scripts name the language. Japanese comes first, as it is written with Chinese characters too. */
const BY_SCRIPT: [language: string, script: RegExp][] = [
  ["ja", /[\p{sc=Hiragana}\p{sc=Katakana}]/u],
  ["ko", /\p{sc=Hangul}/u],
  ["zh", /\p{sc=Han}/u],
  ["th", /\p{sc=Thai}/u],
];

function isLatin(language: string): boolean {
  return new Intl.Locale(language).maximize().script === "Latn";
}

/**
 * A few words are too little for a detector. So the text's stop words vote, and the store's languages have a
 * lead. A wrong guess costs little: some endings stay on, or a few letters too many come off.
 */
export async function languageOfText(store: Store, model: string, whole: string): Promise<string> {
  const text = whole.slice(0, READ_CHARACTERS);
  const words = termsOf(text).filter(({ kind }) => kind === "word");
  const isListed = ({ text: term }: Term): boolean => isStopWord(term) || !!lexiconEntry(term).vector;
  const listed = words.filter(isListed).length / words.length;
  if (words.length === 0 || (listed >= PLAINLY_ENGLISH && isForEnglish(model))) return ENGLISH;

  const english = words.filter(({ text: term }) => isStopWord(term)).length;
  const own = (await languagesOf(store)).map(({ language }) => language);
  // One English stop word may be part of a pasted message.
  const inOtherScript = isInOtherScript(text) || (english < 2 && /[^\P{L}\p{sc=Latin}]{2}/u.test(text));
  const [named] = (inOtherScript && BY_SCRIPT.find(([, script]) => script.test(text))) || [];
  // A few Japanese words may have no kana.
  if (named) return named === "zh" && own.includes("ja") && !own.includes("zh") ? "ja" : named;

  const strangers = inOtherScript || listed <= 0.5 ? listedLanguages() : [];
  const votes = [...own, ...strangers]
    .filter((language) => language !== ENGLISH && isLatin(language) !== inOtherScript)
    .map((language) => {
      const { length } = words.filter(({ written }) => isStopWordOf(language, written));
      return { language, count: own.includes(language) ? length : length - STORE_LEAD };
    });
  const [best] = votes.sort((a, b) => b.count - a.count);
  if (inOtherScript) return best && best.count > -STORE_LEAD ? best.language : UNDETERMINED;
  const isTied =
    best?.count === english && (listed <= 0.5 || /[^\P{L}a-z]/iu.test(text)) && own[0] !== ENGLISH;
  return best && (best.count > english || isTied) ? best.language : ENGLISH;
}
