import { coverage, sum, weightOf } from "../index/ranking/matching.ts";
import { type Query, type QueryTerm, rarityOf } from "../index/ranking/query.ts";
import type { RankedThread } from "../index/ranking/ranker.ts";
import { highest, rarityOfAll } from "../index/ranking/thread-signals.ts";
import { weighted } from "../index/ranking/weights.ts";

export interface ConfidenceSignals {
  bias: number;
  /** Cosines of the question and the thread's nearest passage, and its mean. */
  bestView: number;
  whole: number;
  /** The share of the question's terms that stand in the thread, and in its best post: the mean of the two. */
  coverage: number;
  /** The share of the question that is names or symbols which the thread lacks. */
  missingNames: number;
  /** How far the thread is ahead of the next few. */
  lead: number;
  /** The more threads there are, the nearer one of them is by chance. */
  storeSize: number;
}

/**
 * Learned by `scripts/training/refusal.ts`: see docs/evaluation.md. Its questions are titles, whose capitals
 * mark no names, so `missingNames` was set on the samples' questions.
 */
export const CONFIDENCE_WEIGHTS: ConfidenceSignals = {
  bias: -4.44,
  bestView: 3.18,
  whole: 3.07,
  coverage: 2.19,
  missingNames: -2.5,
  lead: 4.82,
  storeSize: -0.4,
};

/** A question that is mostly a rare symbol which the thread holds is found, however low the cosine. */
const EXACT_ENOUGH = 0.55;
const RIVALS = 4;
/** A message of this many terms is pasted output. Most of its names are the asker's own, and no thread has them. */
const PASTED_TERMS = 16;
/** What each rare symbol or phrase that it shares with the thread adds to the log odds, up to a limit. */
const SHARED = { each: 0.8, most: 3 };

/** Symbols, and words with a capital that is not owed to the start of a sentence or to title case. */
export function namesIn({ text, terms }: Query): QueryTerm[] {
  const capitalised = text.match(/(?<=[^.?!:\s] )\p{Lu}[\p{L}+#]*/gu) ?? [];
  const hasLowerCase = /(?:^|\s)\p{Ll}{4}/u.test(text) || capitalised.length <= 1;
  return terms.filter(
    ({ kind, written }) =>
      kind === "symbol" || (kind === "word" && hasLowerCase && capitalised.some((word) => word === written)),
  );
}

export function confidenceSignals(
  query: Query,
  thread: RankedThread,
  others: RankedThread[],
): ConfidenceSignals {
  const { signals, match, score } = thread;
  const missing = (query.terms.length >= PASTED_TERMS ? [] : namesIn(query)).filter(
    (term) => !match.whole.counts[query.terms.indexOf(term)],
  );
  const rivals = others.slice(0, RIVALS);
  return {
    bias: 1,
    bestView: signals.bestView,
    whole: signals.whole,
    coverage: (signals.coverage + (highest(match.posts.map((post) => coverage(query, post))) ?? 0)) / 2,
    missingNames: sum(missing.map(weightOf)) / (sum(query.terms.map(weightOf)) || 1),
    // In a store of a few threads, or among copies, being ahead or not says little.
    lead: rivals.length < RIVALS ? 0.1 : Math.min(0.3, score - (rivals.at(-1) as RankedThread).score),
    storeSize: Math.log10(Math.max(query.threads, 50) / 50),
  };
}

function sharedOutput(query: Query, { match }: RankedThread): number {
  if (query.terms.length < PASTED_TERMS) return 0;
  const rarest = rarityOf(1, query.threads);
  const symbols = query.terms.filter(({ kind }, i) => kind === "symbol" && match.whole.counts[i]);
  const rare = [...symbols, ...match.pairs].filter(({ rarity }) => rarity >= rarest * 0.7);
  return Math.min(SHARED.most, (SHARED.each * rarityOfAll(rare)) / rarest);
}

/** The log odds that this thread answers the question. From 0 on, it is taken to. */
export function confidence(query: Query, thread: RankedThread, others: RankedThread[]): number {
  const odds =
    weighted(CONFIDENCE_WEIGHTS, confidenceSignals(query, thread, others)) + sharedOutput(query, thread);
  return thread.signals.exact >= EXACT_ENOUGH ? Math.max(odds, 1) : odds;
}
