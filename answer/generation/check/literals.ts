import { isLiteral, keysOf, type Word, wordsOf } from "./words.ts";

const CODE_TOKEN = /-{0,2}[\p{L}\p{N}_]+(?:-[\p{L}\p{N}_]+|(?<=\d)\.\d+)*|\S/gu;
/** What a page would follow or load. */
const ADDRESS = /\b[a-z]{2,12}:\/\/[^\s<>()`"']+|(?<=\]\()[^\s)]+|<[a-z][^<>`]{0,500}>/gi;
const PROMPT = /^\s*(?:\$|>>>|>)\s+/;
const TRAILING_COMMENT = /\s(?:\/\/|#|--|\/\*)\s.*/;

/** Code with one space around each token, so that layout is ignored and `--force` is not found in `--force-all`. */
export function spaced(code: string): string {
  return ` ${(code.replaceAll("'", '"').match(CODE_TOKEN) ?? []).join(" ")} `;
}

function addressesOf(text: string): string[] {
  return (text.match(ADDRESS) ?? []).map((address) => address.replace(/[.,;:!?]{1,3}$/, ""));
}

/** The exact things that a text holds. */
export interface Literals {
  text: string;
  keys: Set<string>;
  hasWord(word: Word): boolean;
  hasAddress(address: string): boolean;
  /** Only a whole line counts: the start of a command is another command. */
  hasLine(line: string): boolean;
}

export function literalsOf(text: string): Literals {
  const words = text.split("\n").flatMap(wordsOf);
  const keys = keysOf(text, words);
  const code = spaced(text);
  const addresses = new Set(addressesOf(text));
  const wordKeys = new Set(words.map(({ key }) => key));
  const spans = words.filter(({ kind }) => kind === "code").map(({ written }) => written);
  const lines = new Set(
    [...text.split("\n"), ...spans]
      .map((line) => line.replace(PROMPT, ""))
      .flatMap((line) => [spaced(line), spaced(line.replace(TRAILING_COMMENT, ""))]),
  );
  return {
    text,
    keys,
    hasWord({ kind, key, written }) {
      if (kind === "number") return wordKeys.has(key) || code.includes(` ${key} `);
      if (code.includes(spaced(written.replace(/(?<=\w)\(\)$/, "")))) return true;
      // A name in prose may be inflected or capitalised. Code may not.
      return kind === "name" && !/[_:.(]|^-|\p{Ll}\p{Lu}.*\p{Ll}\p{Lu}/u.test(written) && keys.has(key);
    },
    hasAddress: (address) => addresses.has(address),
    hasLine: (line) => lines.has(spaced(line.replace(PROMPT, ""))),
  };
}

/** Whether each identifier, number, piece of code and address of a sentence stands in one of the texts. */
export function literalsStand(sentence: string, words: Word[], texts: Literals[]): boolean {
  return (
    words.filter(isLiteral).every((word) => texts.some((text) => text.hasWord(word))) &&
    addressesOf(sentence).every((address) => texts.some((text) => text.hasAddress(address)))
  );
}
