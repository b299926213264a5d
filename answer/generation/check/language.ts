import { isInOtherScript } from "../../../text/language.ts";
import { lexiconEntry } from "../../../models/lexicon.ts";
import type { Word } from "./words.ts";

const LEAST_KNOWN = 0.7;

/** A sentence is too short to tell its language from, so this asks whether its words are English ones. */
export function isEnglish(text: string, words: Word[]): boolean {
  if (isInOtherScript(text.replace(/`[^`]*`/g, ""))) return false;
  const common = words.filter(({ kind }) => kind === "plain" || kind === "filler" || kind === "negator");
  const known = common.filter(({ kind, key }) => kind !== "plain" || lexiconEntry(key).vector);
  return known.length >= LEAST_KNOWN * common.length;
}
