import { stem, termsOf } from "../../../text/terms.ts";
import { withoutLinkTargets } from "../../../text/blocks.ts";
import { isStopWord } from "../../../text/stop-words.ts";
import { hasOpposite, isAnaphor, isNegator, numberOf, opensClause } from "./english.ts";

export interface Word {
  /** What two words are compared by: a stem, a name in lower case, or a number in digits. */
  key: string;
  written: string;
  /** `code` stood in backticks. A `name` looks like code or a proper name. `filler` says nothing of a subject. */
  kind: "code" | "name" | "number" | "plain" | "filler" | "negator";
  /** Which clause of its sentence it stands in. */
  clause: number;
  /** How many words that are not filler part it from a negator before it in its clause. Undefined if there is none. */
  negated?: number;
}

const LETTERS = String.raw`[\p{L}\p{M}\p{N}_]{1,100}`;
const TOKEN = new RegExp(
  String.raw`(?<ticks>\x60{1,3})(?<code>[^\x60].{0,2000}?)\k<ticks>(?!\x60)` +
    String.raw`|(?<word>(?:(?<![\p{L}\p{N}-])(?:--?(?:\p{L}{1,30}-(?=\p{L})){0,8}|[@#$]))?${LETTERS}(?:(?:::|->|[./]|,(?=\d{3}\b))${LETTERS}){0,15}(?:\+\+|#|\(\))?)(?<clitic>['’]\p{L}{1,2}\b)?` +
    String.raw`|(?<![^\s("“])(?<operator>[:=!<>&|+*%^~?]{0,2}[=<>&|+])(?=[.,;)"”?]{0,2}(?:\s|$))(?<!^>)` +
    String.raw`|[,;:()—–]|\s-\s`,
  "gsu",
);
const LOOKS_LIKE_CODE = /[_\d@#$+.:>(]|^-|.\p{Lu}/u;
const NUMBER = /^(-?\d[\d.,]*)(?:st|nd|rd|th|x|[kmgt]i?b|m?s|px)?$/i;
/** "Call `close` on it" has named nothing that "it" could be. */
const VERB_AND_OBJECT = 2;
const ABBREVIATION = /^(?:e\.g|i\.e|I|OK)$/;

/** `std::vector` and `vector`, or `close()` and `close`, are one name. */
function nameKey(name: string): string {
  return stem(name.trim().replace(/\(\)$|:$|^(?:\w+::)+|^[@#.]/g, "") || name);
}

function classify(written: string, isFirst: boolean): Pick<Word, "key" | "kind"> {
  const lower = written.toLowerCase();
  const key = stem(written);
  if (isNegator(lower)) return { key: "not", kind: "negator" };
  if (ABBREVIATION.test(written)) return { key, kind: "filler" };
  const number =
    NUMBER.exec(written)?.[1]?.replaceAll(",", "") ?? (/^0x[\da-f]+$/.test(lower) ? lower : undefined);
  if (number) return { key: number, kind: "number" };
  // "One" and "zero" are seldom counts, but they may stand for the digit in the other text.
  const spelled = numberOf(lower);
  if (spelled) return { key: spelled, kind: Number(spelled) > 1 ? "number" : "filler" };
  if ((isStopWord(key) && !hasOpposite(key)) || opensClause(lower)) return { key, kind: "filler" };
  if (LOOKS_LIKE_CODE.test(written) || (!isFirst && /^\p{Lu}/u.test(written)))
    return { key: nameKey(written.replace(/(?<=\p{Lu}{2})s$/u, "")), kind: "name" };
  return { key, kind: "plain" };
}

/** A sentence's words in order, each with its clause and with what negates it. */
export function wordsOf(sentence: string): Word[] {
  const words: Word[] = [];
  let clause = 0;
  let negated: number | undefined;
  let isFirst = true;
  const text = withoutLinkTargets(sentence)
    .replace(/(?<![\w`])_([^_`]{1,200})_(?![\w`])/g, "$1")
    .replace(/\b(?:rather than|instead of)\b/gi, ", not")
    .replace(/(?<![\w`-])non-(\p{L}{1,30})(?![\w`-])/giu, "not $1,")
    .replace(/, (?=which\b)/g, " ")
    .replace(/(?:\b(?:no matter|or not)|(?:\bnot|n['’]t) (?:only|just))\b/gi, "")
    .replace(/\b(\p{L}{1,30})-free\b(?!-)/gu, (whole, word) => (word === "after" ? whole : `no ${word},`));
  for (const match of text.matchAll(TOKEN)) {
    const {
      operator,
      code = operator,
      word,
      clitic = "",
    } = match.groups as Record<string, string | undefined>;
    if (code === undefined && (word === undefined || opensClause(word.toLowerCase()))) {
      clause++;
      negated = undefined;
    }
    const written = code ?? (word && /^['’]t$/.test(clitic) ? word + clitic : word);
    if (written !== undefined) {
      const found = classify(written, isFirst);
      const { key, kind } =
        code === undefined || (found.kind === "number" && /^[-\d]/.test(code))
          ? found
          : { key: nameKey(code), kind: "code" as const };
      words.push({ key, kind, written, clause, negated });
      if (kind === "negator") negated = 0;
      else if (written === "as") negated = undefined;
      else if (negated !== undefined && kind !== "filler") negated++;
    }
    isFirst = /^[:(]$/.test(match[0]);
  }
  return words;
}

export function isLiteral({ kind }: Word): boolean {
  return kind === "code" || kind === "name" || kind === "number";
}

export function isContent(word: Word): boolean {
  return word.kind === "plain" || isLiteral(word);
}

/** Whether a sentence has a word such as "it" or "this" before it has named anything that this could mean. */
export function pointsBack(words: Word[]): boolean {
  let named = 0;
  return words.some((word, i) => {
    if (isContent(word)) named++;
    return (
      isAnaphor(word.written, i === 0) &&
      named <= (/^(?:its|their)$/i.test(word.written) ? 0 : VERB_AND_OBJECT)
    );
  });
}

/** The keys of a text's words, and of the parts of its names. */
export function keysOf(text: string, words: Word[]): Set<string> {
  return new Set([...words.map(({ key }) => key), ...termsOf(text).map((term) => term.text)]);
}
