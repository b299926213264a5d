import { stemmer } from "stemmer";
import type { Retriever, Unit } from "./chunks.ts";

/** The settings of `bm25s`, which made MTEB's BM25 figures. None of this is shared with Quoth's own keyword search. */
const K1 = 1.5;
const B = 0.75;
const STOP_WORDS = new Set(
  "an and are as at be but by for if in into is it no not of on or such that the their then there these they this to was will with".split(
    " ",
  ),
);

function termsOf(text: string): string[] {
  const words = text.toLowerCase().match(/[\p{L}\p{N}_]{2,64}/gu) ?? [];
  return words.filter((word) => !STOP_WORDS.has(word)).map((word) => stemmer(word));
}

export function createBm25(units: Unit[]): Retriever {
  const postings = new Map<string, Map<number, number>>();
  const lengths = units.map(({ text }, unit) => {
    const terms = termsOf(text);
    for (const term of terms) {
      const counts = postings.get(term) ?? new Map<number, number>();
      postings.set(term, counts.set(unit, (counts.get(unit) ?? 0) + 1));
    }
    return terms.length;
  });
  const meanLength = lengths.reduce((sum, length) => sum + length, 0) / units.length;

  return async (query, count) => {
    const scores = new Map<number, number>();
    for (const term of termsOf(query)) {
      const counts = postings.get(term) ?? new Map<number, number>();
      const idf = Math.log(1 + (units.length - counts.size + 0.5) / (counts.size + 0.5));
      for (const [unit, times] of counts) {
        const saturation = K1 * (1 - B + (B * (lengths[unit] as number)) / meanLength);
        scores.set(unit, (scores.get(unit) ?? 0) + (idf * times) / (times + saturation));
      }
    }
    const best = [...scores].sort(([, a], [, b]) => b - a).slice(0, count);
    return best.map(([unit]) => units[unit] as Unit);
  };
}
