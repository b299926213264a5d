import { shapeId, tokenize, type Vocabulary } from "./vocabulary.ts";

const HEAD_TOKENS = 42;
const TAIL_TOKENS = 6;
export const TOKEN_SLOTS = HEAD_TOKENS + TAIL_TOKENS;

/** Of a longer line only the two ends are read, which bounds the cost of any line. */
const MAX_CHARACTERS = 1200;
const COMMON_RARITY = 18;

/** Marks of a line's kind, and habits that tell one writer from the next. */
const MARKS = [
  /^\p{Lu}/u,
  /^\p{Ll}/u,
  /[.!?]["')]?$/,
  /\w$/,
  /\?( |$)/,
  /\w!( |$)/,
  /\bI\b/,
  /(^| )i('m| am| have| think| was| would| want| [a-z]+ed)\b/,
  /\b[Yy]our?\b/,
  /\b([Ww]e|[Ll]et's|our)\b/,
  /\b[Mm]y\b/,
  /[a-z]'(s|t|ll|re|ve|d|m)\b/,
  /[’“”]/,
  /[a-z]{2}\. [a-z]/,
  /[a-z] [,:?!]( |$)/,
  /\w,\w/,
  /\w, \w/,
  /\w=[\w"'[(]/,
  /\w = /,
  /[(=[,] ?'/,
  /[(=[,] ?"/,
  /\( /,
  /[a-z]_[a-z]/,
  /[a-z][A-Z]/,
  /https?:\/\//,
  / (--?|—|–) /,
  /\b([Aa]nswers?|[Ss]olutions?)\b/,
  /(^| )#[A-Za-z]/,
  /\b([Tt]hank|[Hh]ope|appreciate)/,
];

/** Hashes of what a line may share with others, and how telling each is. */
export interface Terms {
  keys: number[];
  weights: number[];
}

/** All that can be said of a line without its neighbours. */
export interface LineDescription {
  /** Its first and last token ids, padded with 0 in between. */
  tokens: Uint16Array;
  /** Each about 0 to 1. */
  shape: number[];
  words: Terms;
  phrases: Terms;
  whole: Terms;
}

export function describeLine(line: string, vocabulary: Vocabulary): LineDescription {
  const half = MAX_CHARACTERS / 2;
  const trimmed = line.trim();
  const kept =
    trimmed.length > MAX_CHARACTERS ? `${trimmed.slice(0, half)} ${trimmed.slice(-half)}` : trimmed;
  const text = kept.replace(/\s+/g, " ").replaceAll("@", "#");
  const tokens = tokenize(text);
  const known = tokens.map((token) => vocabulary.get(token));
  const ids = tokens.map((token, index) => known[index]?.id ?? shapeId(token));
  const slots = new Uint16Array(TOKEN_SLOTS);
  slots.set(ids.slice(0, HEAD_TOKENS));
  slots.set(ids.slice(-TAIL_TOKENS), TOKEN_SLOTS - Math.min(ids.length, TAIL_TOKENS));
  const rarities = known.map((entry) => entry?.idf ?? 100);
  return { tokens: slots, shape: shapeOf(text, rarities), ...termsOf(tokens, rarities) };
}

function shapeOf(text: string, rarities: number[]): number[] {
  const count = (pattern: RegExp): number => text.match(pattern)?.length ?? 0;
  const unclosed = count(/[([{]/g) - count(/[)\]}]/g);
  return [
    Math.log1p(text.length) / 5,
    Math.min(text.length, 120) / 80,
    Math.log1p(rarities.length) / 4,
    Math.log1p(count(/[.!?] [A-Z]/g)),
    (4 * count(/ /g)) / text.length,
    (2 * count(/[^\w ]/g)) / text.length,
    (2 * count(/\d/g)) / text.length,
    (2 * count(/[A-Z]/g)) / text.length,
    rarities.filter((idf) => idf === 100).length / Math.max(1, rarities.length),
    Number(unclosed > 0),
    Number(unclosed < 0),
    ...MARKS.map((mark) => Number(mark.test(text))),
  ];
}

function termsOf(tokens: string[], rarities: number[]): Pick<LineDescription, "words" | "phrases" | "whole"> {
  const words = new Map<number, number>();
  const phrases = new Map<number, number>();
  let [whole, last, beforeLast] = [0, 0, 0];
  tokens.forEach((token, index) => {
    const key = hashWord(token);
    const idf = rarities[index] ?? 0;
    if (idf > COMMON_RARITY && /[\p{L}\p{N}]/u.test(token)) words.set(key, idf / 100);
    if (index >= 2) {
      const rarest = Math.max(idf, rarities[index - 1] ?? 0, rarities[index - 2] ?? 0);
      phrases.set(mix(mix(beforeLast, last), key), 0.1 + rarest / 200);
    }
    [whole, beforeLast, last] = [mix(whole, key), last, key];
  });
  return {
    words: { keys: [...words.keys()], weights: [...words.values()] },
    phrases: { keys: [...phrases.keys()], weights: [...phrases.values()] },
    whole: tokens.length > 2 ? { keys: [whole], weights: [1] } : { keys: [], weights: [] },
  };
}

/** The same for a word's singular and plural, in either case. */
function hashWord(token: string): number {
  const word = token.toLowerCase();
  const length = word.length > 3 && word.endsWith("s") ? word.length - 1 : word.length;
  let hash = 17;
  for (let index = 0; index < length; index++) hash = mix(hash, word.charCodeAt(index));
  return hash;
}

/** 30 bits, which V8 keeps as a small integer. */
function mix(hash: number, value: number): number {
  return (Math.imul(hash, 0x01000193) + Math.imul(value ^ (hash >>> 15), 0x2c1b3c6d)) & 0x3fffffff;
}
