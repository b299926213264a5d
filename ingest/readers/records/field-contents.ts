import { countWords, isWordedAsQuestion } from "../prose/question-signs.ts";
import type { FieldValues } from "./field-values.ts";

/** What a field holds, over a sample of the records. Shares run from 0 to 1. */
export interface Field {
  path: string;
  /** The share of records that have it. */
  filled: number;
  /** In a value, on average. Dates, numbers, ids and addresses have none. */
  words: number;
  /** The share of values that are questions. */
  asks: number;
  /** The share in which someone asks or tells of their own trouble. */
  speaksAsAsker: number;
  /** A few short values that repeat. */
  repeats: boolean;
  /** Such as Open, Fixed and Won't do. */
  isStates: boolean;
  isConstant: boolean;
  isListed: boolean;
  isHtml: boolean;
  example: string;
}

const STATE =
  /^(new|open(ed)?|re-?opened|pending|on.hold|in.progress|to.?do|closed|done|fixed|(un)?(re)?solved|(un)?answered|complete(d)?|incomplete|cancell?ed|declined|rejected|duplicate|invalid|escalated|obsolete|won['’]?t.(fix|do)|(cannot|can['’]t).reproduce|not.a.bug|by.design|works.(for.me|as.\w+)|waiting( \w+){0,2}|n\/a|none|within.sla|sla.violated)$/i;
const YES_OR_NO = /^(yes|no|maybe|ja|nein|oui|non|s[ií]|да|нет|是|否)[.!]?$/i;
const CHARACTERS_SEEN = 500;

export const looksLikeHtml = (text: string): boolean =>
  /^\s*<(p|div|span|[ou]l|h\d|table|html|b|strong)\b[^<>]*>/i.test(text) && /<\/\w+>/.test(text);

function wordsIn(text: string): number {
  const words = text
    .split(/\s+/)
    .filter((word) => /\p{L}/u.test(word) && !/^[!-~]*[\d@_/\\][!-~]*$/.test(word) && !/^[AP]M$/.test(word));
  return words.length === 0 ? 0 : countWords(words.join(" "));
}

export function asksSomething(text: string): boolean {
  return (
    /[?？؟]\W{0,3}$/.test(text) ||
    isWordedAsQuestion(text) ||
    /^(how|what|why|where|which|who)\b[^.!]*$/i.test(text)
  );
}

export function describeFields(records: FieldValues[]): Field[] {
  const found = new Map<string, { texts: string[]; filled: number; isListed: boolean; isHtml: boolean }>();
  for (const [path, values] of records.flatMap((record) => [...record])) {
    const field =
      found.get(path) ?? found.set(path, { texts: [], filled: 0, isListed: false, isHtml: false }).get(path)!;
    if (values.length > 0) field.filled++;
    for (const { text, isListed } of values.slice(0, 10)) {
      field.texts.push(
        text
          .slice(0, CHARACTERS_SEEN)
          .replace(/<[^<>]*>/g, " ")
          .trim(),
      );
      field.isListed ||= isListed;
      field.isHtml ||= looksLikeHtml(text);
    }
  }
  return Array.from(found, ([path, { texts, filled, ...signs }]) => {
    const share = (test: (text: string) => boolean): number =>
      texts.filter(test).length / (texts.length || 1);
    const distinct = new Set(texts).size;
    const isShort =
      share((text) => wordsIn(text) <= 4 && !/[.!?。]$/.test(text) && !YES_OR_NO.test(text)) > 0.8;
    return {
      path,
      filled: filled / records.length,
      words: texts.reduce((sum, text) => sum + wordsIn(text), 0) / (texts.length || 1),
      asks: share(asksSomething),
      speaksAsAsker: share((text) => /[?？](\s|$)|\b(I|[Mm]y)\b/.test(text)),
      repeats: isShort && texts.length >= 3 && distinct <= Math.min(12, texts.length * 0.7),
      isStates: share((text) => STATE.test(text)) >= 0.6,
      isConstant: texts.length >= 3 && distinct === 1,
      example: texts[0]?.replace(/\s+/g, " ").slice(0, 80).toWellFormed() ?? "",
      ...signs,
    };
  });
}
