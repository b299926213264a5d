import type { DocumentName, Thread } from "../core/thread.ts";

/** How much of a thread is searched for the spelling of a name's words. */
const CONSIDERED_CHARACTERS = 20_000;
const EXTENSIONS = /(\.[a-z][a-z\d]{0,7}){1,2}$/i;
/** Letters with a vowel, a short abbreviation, or a script that has no such rule. Not `a3f9` or `page1`. */
const WORD = /^(\p{L}{1,4}(\+\+|#)?|(?=.*[aeiouy\P{ASCII}])[\p{L}\p{M}']+)$/iu;
const UNSPACED_PHRASE = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}]{4}/u;

/** The words of a file's name, less its folders, its extension and the numbers that order it. None if it is no phrase. */
function wordsOfName(source: string): string[] {
  const name = source.slice(source.lastIndexOf("/") + 1).replace(EXTENSIONS, "");
  const pieces = name
    .replace(/^[\d\s_.-]+/, "")
    .split(/[\s_.-]+/)
    .filter(Boolean);
  const parts = pieces.length === 1 ? pieces[0]!.split(/(?<=\p{Ll})(?=\p{Lu})/u) : pieces;
  const words = parts.filter((part) => WORD.test(part));
  const isPhrase =
    words.length >= 2 && words.length * 2 > parts.length && words.some((word) => word.length > 2);
  return isPhrase || UNSPACED_PHRASE.test(name) ? parts : [];
}

/** A name made from a title has lost its capitals, and often the end of its last word. The thread has both. */
function respelled(words: string[], text: string): string[] {
  const spellings = new Map<string, string>();
  for (const word of text.match(/[\p{L}\p{N}]+/gu) ?? []) {
    const lower = word.toLowerCase();
    if (/\p{Ll}\p{Lu}|\p{Lu}{2}\p{Ll}/u.test(word)) spellings.set(lower, word);
    else if (!spellings.has(lower)) spellings.set(lower, lower);
  }
  return words.map((word, index) => {
    const lower = word.toLowerCase();
    const mayBeCut = index === words.length - 1 && word.length > 2;
    const whole = mayBeCut ? [...spellings.keys()].find((known) => known.startsWith(lower)) : undefined;
    return spellings.get(lower) ?? spellings.get(whole ?? "") ?? word;
  });
}

/**
 * What the name of the file `source` says of the thread at `position`. It is another title of the first thread. It
 * also names the subject of later sections and FAQ entries, but not of other people's questions or of records with ids.
 */
export function documentNameOf(source: string, thread: Thread, position: number): DocumentName | undefined {
  const { id, title = "", question, answers } = thread;
  if (position > 0 && (id !== undefined || question.body)) return undefined;
  const words = wordsOfName(source);
  const lowerTitle = title.toLowerCase();
  if (words.every((word) => lowerTitle.includes(word.toLowerCase()))) return undefined;
  if (position > 0) return { words: words.join(" "), isTitle: false };
  const text = [title, ...[question, ...answers].map(({ body }) => body)].join("\n");
  return { words: respelled(words, text.slice(0, CONSIDERED_CHARACTERS)).join(" "), isTitle: true };
}
