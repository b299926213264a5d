import { sum } from "../../../core/maths.ts";
import { memoised } from "../../../core/memoised.ts";
import { dot } from "../../../core/vectors.ts";
import { lexiconEntry } from "../../../models/lexicon.ts";
import { synonymsOf } from "../../../models/synonyms.ts";
import { areOpposites } from "./english.ts";
import type { Word } from "./words.ts";

/** A word with a vector this near to another's may stand for it, at a discount. */
const RELATED = { cosine: 0.6, share: 0.5 };

/** The words of a sentence, a post or a question. */
export interface Wording {
  keys: Set<string>;
  text: string;
}

/** A word of a claim that says something, and how much. */
export interface Term {
  idf: number;
  /** From 0 to 1: how far a text has this word, or one that means the same. */
  heldBy(wording: Wording): number;
}

export function termOf({ key, kind, written }: Word): Term {
  // The lexicon lists "two", and takes "2" for a rare term.
  const { idf, vector } = lexiconEntry(/^\d/.test(key) ? written.toLowerCase() : key);
  const synonyms = kind === "plain" ? [...synonymsOf(key)] : [];

  function share({ keys, text }: Wording): number {
    if (keys.has(key) || (kind === "code" && text.includes(written))) return 1;
    if (synonyms.some((synonym) => keys.has(synonym))) return 1;
    if (kind !== "plain" || !vector) return 0;
    const isRelated = (other: string): boolean => {
      const near = lexiconEntry(other).vector;
      return near !== undefined && dot(vector, near) >= RELATED.cosine && !areOpposites(key, other);
    };
    return [...keys].some(isRelated) ? RELATED.share : 0;
  }

  return { idf, heldBy: memoised(share) };
}

/** The IDF of the terms that none of the texts holds. */
function lacking(terms: Term[], texts: Wording[]): number {
  return sum(terms.map((term) => term.idf * (1 - Math.max(0, ...texts.map(term.heldBy)))));
}

/** The share of the terms' IDF that the texts hold between them. */
export function coverage(terms: Term[], texts: Wording[]): number {
  return 1 - lacking(terms, texts) / (lacking(terms, []) || 1);
}
