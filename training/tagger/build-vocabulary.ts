import { tokenize, type VocabularyEntries } from "../../ingest/flattened/vocabulary.ts";
import type { Pool } from "./flat-threads.ts";

const SIZE = 12_000;
/** How many threads of the dominant topic count as one of another. */
const DOMINANT_DISCOUNT = 5;

/** The tokens that stand in most threads. */
export function buildVocabulary(pools: Pool[]): VocabularyEntries {
  const counts = new Map<string, number>();
  let total = 0;
  for (const { threads, dominant } of pools) {
    const weight = dominant ? 1 / DOMINANT_DISCOUNT : 1;
    for (const { question, answers } of threads) {
      const text = [question, ...answers].flatMap((post) => post.map((line) => line.text)).join("\n");
      for (const token of new Set(tokenize(text))) counts.set(token, (counts.get(token) ?? 0) + weight);
      total += weight;
    }
  }
  return [...counts]
    .sort((a, b) => b[1] - a[1])
    .slice(0, SIZE)
    .map(([token, count]) => {
      // A common word is no rarer for opening a sentence.
      const uses = Math.max(count, counts.get(token.toLowerCase()) ?? 0);
      return [token, Math.min(99, Math.round(12 * Math.log(total / uses)))];
    });
}
