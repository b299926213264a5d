import { coverage, sum, weightOf } from "../index/ranking/matching.ts";
import type { Query } from "../index/ranking/query.ts";
import type { RankedThread } from "../index/ranking/ranker.ts";
import { highest } from "../index/ranking/thread-signals.ts";
import { weighted } from "../index/ranking/weights.ts";

export interface ConfidenceSignals {
  bias: number;
  /** Cosines of the question and the thread's nearest passage, its title, and its mean. */
  bestView: number;
  title: number;
  whole: number;
  /** Shares of the question's terms that stand in the thread, and in its best post. */
  coverage: number;
  postCoverage: number;
  /** The share of the question that is names or symbols which the thread lacks. */
  missingNames: number;
  /** How far the thread is ahead of the next few. */
  lead: number;
  /** The more threads there are, the nearer one of them is by chance. */
  storeSize: number;
  /** Few words give a low cosine even to the right thread. */
  brevity: number;
}

export const CONFIDENCE_WEIGHTS: ConfidenceSignals = {
  bias: -6,
  bestView: 8,
  title: 0,
  whole: 0,
  coverage: 4,
  postCoverage: 0,
  missingNames: -2,
  lead: 0,
  storeSize: 0,
  brevity: 0,
};

/** A question that is mostly a rare symbol which the thread holds is found, however low the cosine. */
const EXACT_ENOUGH = 0.55;
const RIVALS = 4;

export function isName({ kind, written }: Query["terms"][number], query: string): boolean {
  return kind === "symbol" || (kind === "word" && /^\p{Lu}/u.test(written) && !query.startsWith(written));
}

export function confidenceSignals(
  query: Query,
  thread: RankedThread,
  others: RankedThread[],
): ConfidenceSignals {
  const { signals, match, score } = thread;
  const missing = query.terms.filter((term, i) => isName(term, query.text) && !match.whole.counts[i]);
  const rivals = others.slice(0, RIVALS);
  return {
    bias: 1,
    bestView: signals.bestView,
    title: signals.title,
    whole: signals.whole,
    coverage: signals.coverage,
    postCoverage: highest(match.posts.map((post) => coverage(query, post))) ?? 0,
    missingNames: sum(missing.map(weightOf)) / (sum(query.terms.map(weightOf)) || 1),
    // In a store of a few threads, or among copies, being ahead or not says little.
    lead: rivals.length < RIVALS ? 0.1 : Math.min(0.3, score - (rivals.at(-1) as RankedThread).score),
    storeSize: Math.log10(Math.max(query.threads, 50) / 50),
    brevity: 1 / Math.sqrt(Math.max(1, query.terms.length)),
  };
}

/** The log odds that this thread answers the question. From 0 on, it is taken to. */
export function confidence(query: Query, thread: RankedThread, others: RankedThread[]): number {
  const odds = weighted(CONFIDENCE_WEIGHTS, confidenceSignals(query, thread, others));
  return thread.signals.exact >= EXACT_ENOUGH ? Math.max(odds, 1) : odds;
}
