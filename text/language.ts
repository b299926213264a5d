import { ENGLISH, type LanguageShare } from "../core/language.ts";
import { sum } from "../core/maths.ts";
import type { CleanThread, Thread } from "../core/thread.ts";
import { COMMONEST_WORDS } from "./english.ts";
import { withoutCode } from "./fences.ts";
import { stopWordsOf } from "./foreign-stop-words.ts";

/** With this share of the commonest English words, the library need not be loaded. */
const LEAST_ENGLISH_SHARE = 0.1;
/** Code and lists of names look like some language to the library. Prose also has that language's stop words. */
const LEAST_STOP_SHARE = 0.12;
const LEAST = { words: 15, letters: 40 };
/** A language with no stop words is named only if it fits clearly better than any that has them. */
const NEAR_FIT = 0.95;
const LEAST_LISTED_SHARE = 0.1;
const CHARACTERS_PER_POST = 400;
const READ_CHARACTERS = 20_000;

const NOT_PROSE = /`[^`\n]{1,300}`|https?:\S+|<[^<>\n]{1,300}>/g;
const OTHER_SCRIPT = /[^\P{L}\p{sc=Latin}]/gu;

const proseOf = (text: string): string => withoutCode(text).replace(NOT_PROSE, " ");

function wordsOf(text: string): string[] {
  return text.toLowerCase().match(/[\p{L}\p{M}]{2,}/gu) ?? [];
}

/** A letter of another script counts twice: such text has Latin names in it, and a Chinese word is one or two letters. */
export function isInOtherScript(text: string): boolean {
  return 2 * (text.match(OTHER_SCRIPT)?.length ?? 0) > (text.match(/\p{sc=Latin}/gu)?.length ?? 0);
}

export function looksEnglish(text: string): boolean {
  const words = wordsOf(text);
  const marks = words.filter((word) => COMMONEST_WORDS.has(word));
  return marks.length > LEAST_ENGLISH_SHARE * words.length && !isInOtherScript(text);
}

async function likeliest(prose: string): Promise<string | undefined> {
  const { francAll } = await import("franc");
  const fits = francAll(prose).flatMap(([code, fit]) =>
    code !== "und" && fit >= NEAR_FIT ? new Intl.Locale(code).language : [],
  );
  return fits.find((language) => stopWordsOf(language).length > 0) ?? fits[0];
}

/** Undefined if the text is too short, or is not prose. */
export async function detectLanguage(text: string): Promise<string | undefined> {
  const prose = proseOf(text.slice(0, READ_CHARACTERS));
  if (looksEnglish(prose)) return ENGLISH;
  if (isInOtherScript(prose)) {
    const rest = prose.replace(/[^\p{L}\p{M}]+|\p{sc=Latin}+/gu, " ").replace(/ +/g, " ");
    return rest.length >= LEAST.letters ? likeliest(rest) : undefined;
  }
  const words = wordsOf(prose);
  const language = words.length >= LEAST.words ? await likeliest(words.join(" ")) : undefined;
  if (language === undefined || language === ENGLISH) return language;
  const stopWords = new Set(stopWordsOf(language));
  const found = words.filter((word) => stopWords.has(word));
  return found.length >= LEAST_STOP_SHARE * words.length ? language : undefined;
}

/** The first threads' titles, and the starts of their first posts. */
export async function openingsOf(
  threads: AsyncIterable<Thread | CleanThread>,
  most: number,
): Promise<string> {
  const openings: string[] = [];
  for await (const thread of threads) {
    const posts =
      "posts" in thread
        ? thread.posts.map(({ text }) => text)
        : [thread.question, ...thread.answers].map((post) => post?.body ?? "");
    const starts = posts.slice(0, 3).map((text) => proseOf(text.slice(0, CHARACTERS_PER_POST)));
    if (openings.push([thread.title, ...starts].join("\n")) >= most) break;
  }
  return openings.join("\n");
}

/** The commonest first. What has no language that can be told is left out, and so is a language under a tenth. */
export async function languageShares(samples: { text: string; weight: number }[]): Promise<LanguageShare[]> {
  const weights = new Map<string, number>();
  for (const { text, weight } of samples) {
    const language = await detectLanguage(text);
    if (language) weights.set(language, (weights.get(language) ?? 0) + weight);
  }
  const total = sum([...weights.values()]);
  return [...weights]
    .map(([language, weight]) => ({ language, share: Math.round((100 * weight) / total) / 100 }))
    .filter(({ share }) => share >= LEAST_LISTED_SHARE)
    .sort((a, b) => b.share - a.share);
}

/** At most this many of the items, from all over the list. */
export function spreadOver<Item>(items: Item[], most: number): Item[] {
  const count = Math.min(most, items.length);
  return Array.from(
    { length: count },
    (_, i) => items[Math.floor(((i + 0.5) * items.length) / count)] as Item,
  );
}
