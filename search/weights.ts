import type { ThreadSignals } from "./thread-signals.ts";

/**
 * Learned by `training/ranking.ts` on half the questions of four public sets: see docs/results.md.
 * Those have too few symbols to learn `exact` from, so it is set where a rare symbol outranks any lookalike.
 */
export const THREAD_WEIGHTS: ThreadSignals = {
  title: -0.016,
  question: 0.256,
  bestAnswer: 0.061,
  meanAnswer: 0.149,
  bestView: 0.291,
  whole: 0.259,
  keywords: 0.115,
  postKeywords: 0.06,
  coverage: 0.065,
  titleCoverage: 0.031,
  pairs: 0.08,
  exact: 0.4,
  popularity: 0.015,
};

/** Within a thread, what a post says counts most. The rest settles near ties. */
export const POST_WEIGHTS = {
  cosine: 1,
  coverage: 0.25,
  exact: 0.6,
  accepted: 0.04,
  votes: 0.04,
  first: 0.03,
};

export function weighted<Signals extends Record<keyof Signals, number>>(
  weights: Signals,
  signals: Signals,
): number {
  let total = 0;
  for (const name of Object.keys(weights) as (keyof Signals)[]) total += weights[name] * signals[name];
  return total;
}
