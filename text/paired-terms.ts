import { asPrefix } from "./prefixes.ts";
import { segmented } from "./scripts.ts";
import type { Term } from "./terms.ts";
import { isStopWordOf } from "./foreign-stop-words.ts";

/** Japanese writes its particles and endings in this script, and its nouns and stems in others. */
const HIRAGANA = /\p{sc=Hiragana}/u;
/** What Korean joins to a noun: a particle, or "do" or "become" with their endings. */
const KOREAN_TAIL =
  /(?<=..)[하해했할한합되돼됐될된됩].*$|(?<=.)(?:에서|에게|으로|까지|부터|이나)?[은는도만]?$(?<=[은는도만서게로지터나])|(?<=.)[이가을를에의와과로]$/;
/** A Korean verb, whose stem changes with its ending. */
const KOREAN_VERB = /(?:[요까죠]|니다|려면|[으하되]면)$/;

/** A word's first pair stands for the word, and the others are parts. One character stands for the pairs that it starts. */
function pairsOf(word: string, written: string): Term[] {
  const characters = [...word];
  if (characters.length === 1) return [{ text: asPrefix(word), kind: "word", written }];
  return characters
    .slice(1)
    .map((second, i) => ({ text: characters[i] + second, kind: i === 0 ? "word" : "part", written }));
}

function koreanTerms(written: string): Term[] {
  const noun = written.replace(KOREAN_TAIL, "");
  if (isStopWordOf("ko", written) || (noun.length > 1 && isStopWordOf("ko", noun))) return [];
  const terms = pairsOf(noun, noun);
  const isSmall = KOREAN_VERB.test(noun) || written.length === 1;
  return isSmall ? terms.slice(0, 1).map((term) => ({ ...term, kind: "part" })) : terms;
}

/** The segmenter leaves a word that it does not know as single characters. They are joined again, two by two. */
function wordsOf(run: string): { word: string; written: string; isStop: boolean }[] {
  const language = HIRAGANA.test(run) ? "ja" : "zh";
  const words: ReturnType<typeof wordsOf> = [];
  for (const written of segmented(run)) {
    const word = written.replace(/^\p{sc=Hiragana}+|\p{sc=Hiragana}+$/gu, "");
    const [isStop, last] = [!word || isStopWordOf(language, written), words.at(-1)];
    // It also cuts some stop words in two, such as 怎么办.
    if (last?.isStop && isStopWordOf(language, last.written + written)) last.written += written;
    else if (!isStop && written.length === 1 && last?.written.length === 1 && !last.isStop)
      last.word = last.written += written;
    else words.push({ word, written, isStop });
  }
  return words;
}

/** A question's terms for a run of Chinese, Japanese or Korean, which the store has as pairs of characters. */
export function pairedTerms(run: string): Term[] {
  if (/\p{sc=Hangul}/u.test(run)) return koreanTerms(run);
  const words = wordsOf(run);
  return words.flatMap(({ word, written, isStop }, i) => {
    const next = words[i + 1];
    // The pair between two words finds them side by side, and mends a cut in the wrong place.
    const text = [...written].slice(-1).join("") + ([...(next?.written ?? "")][0] ?? "");
    const isJoined =
      next &&
      !HIRAGANA.test(text) &&
      (isStop || next.isStop ? isStop !== next.isStop && text === written + next.written : true);
    return [
      ...(isStop ? [] : pairsOf(word, written)),
      ...(isJoined ? [{ text, kind: "part" as const, written: text }] : []),
    ];
  });
}
