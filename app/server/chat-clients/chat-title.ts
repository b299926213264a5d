import { termsOf } from "../../../text/terms.ts";
import { titleFromPosts } from "../../../ingest/title.ts";
import { lexiconEntry } from "../../../models/lexicon.ts";
import { isStopWord } from "../../../text/stop-words.ts";

const USUAL_WORDS = 5;
const MOST_CHARACTERS = 50;
const NUMBERS = ["one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten"];
/** "2-4 words", "three to five words" and "5-word-or-less" all end in their limit. */
const WORD_LIMIT = new RegExp(String.raw`\b([1-9]\d?|${NUMBERS.join("|")})[ -]words?\b`, "i");
/** A title without these would say the opposite. */
const NEGATION = /^(?:no|not|without|cannot)$|n['’]t$/i;

function wordLimitOf(instruction: string): number {
  const [, limit = ""] = WORD_LIMIT.exec(instruction) ?? [];
  return Number(limit) || NUMBERS.indexOf(limit.toLowerCase()) + 1 || USUAL_WORDS;
}

/** Zero for a stop word. */
function idfOf(word: string): number {
  if (NEGATION.test(word)) return Infinity;
  const terms = termsOf(word).filter(({ text }) => !isStopWord(text));
  return Math.max(0, ...terms.map(({ text }) => lexiconEntry(text).idf));
}

/** The rarest words of a question's main sentence, in their order. */
export function keywordsOf(question: string, most: number): string[] {
  const words = titleFromPosts([question])
    .split(" ")
    .map((word) => word.replace(/^["“`(¿¡]+|["”`,;:.!?…。？！]+$|(?<!\(.*)\)[,.?]?$/g, ""))
    .filter((word, i, all) => word && all.indexOf(word) === i)
    .map((word) => ({ word, idf: idfOf(word) }));
  const telling = words.some(({ idf }) => idf > 0) ? words.filter(({ idf }) => idf > 0) : words;
  const kept = telling.toSorted((a, b) => b.idf - a.idf).slice(0, most);
  return telling.filter((one) => kept.includes(one)).map(({ word }) => word);
}

/** A title for a chat that opens with `question`, within the number of words that the instruction allows. */
export function chatTitle(question: string, instruction: string): string {
  const words = keywordsOf(question, wordLimitOf(instruction));
  while (words.length > 1 && words.join(" ").length > MOST_CHARACTERS) words.pop();
  const isTitleCase = /title case/i.test(instruction);
  // A name from code keeps its case.
  const cased = words.map((word, i) =>
    (i === 0 || isTitleCase) && /^\p{Ll}+$/u.test(word)
      ? word.replace(/^./u, (first) => first.toUpperCase())
      : word,
  );
  return [...cased.join(" ")].slice(0, MOST_CHARACTERS).join("") || "New chat";
}
