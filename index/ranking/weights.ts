import type { ThreadSignals } from "./thread-signals.ts";

export const THREAD_WEIGHTS: ThreadSignals = {
  title: 0,
  question: 0.15,
  bestAnswer: 0.15,
  meanAnswer: 0.2,
  bestView: 0.3,
  whole: 0.2,
  keywords: 0.2,
  postKeywords: 0,
  coverage: 0,
  titleCoverage: 0,
  pairs: 0,
  exact: 0.4,
  size: 0,
};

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
