import { weighted } from "../../core/maths.ts";
import type { Fitted } from "../../models/model-names.ts";
import { lazyWeights } from "../../models/weights.ts";

/** The log odds that caution adds to both thresholds, from its lowest to its highest. */
const CAUTION_RANGE = 6;
export const DEFAULT_CAUTION = 0.5;

export type Verdict = "sure" | "unsure" | "not found";

/**
 * What a verdict rests on, which decides its weights. `read`: the reader has read the thread. The others rest on the
 * ranking alone. `unanswered`: the thread has nothing to read. `same`: the question and the thread are in one other
 * language. `across`: in two, so that they share few words. `foreign`: the embedding model does not know the
 * question's language, and finds all such texts alike.
 */
export type Basis = "read" | "unanswered" | "same" | "across" | "foreign";

export interface VerdictSignals {
  bias: number;
  /** The reader's log odds, or 0. */
  reader: number;
  /** 1 for a follow-up that stays in its thread. The earlier question's words ranked that, so its score and lead are 0. */
  inChat: number;
  /** As in ranking. */
  score: number;
  /** The logarithm of its lead over the best other thread. */
  lead: number;
  /** How much the weightiest word of the question that the thread lacks names a thing. In English only. */
  lacked: number;
  /** The share of the question's words that the thread has. */
  coverage: number;
}

export interface Formula {
  signals: Partial<VerdictSignals>;
  /** The log odds from which a question is answered, and from which the answer is sure. */
  thresholds: { answered: number; sure: number };
}

/** What is fitted for each embedding model. */
export interface ModelWeights extends Record<"read" | "unanswered", Formula> {
  /** What each unit of the reader's log odds adds to a thread's ranking score, when the best few are reordered. */
  reordering: number;
}

type VerdictWeights = Record<Fitted, ModelWeights> & Record<"same" | "across" | "foreign", Formula>;

export const verdictWeights = lazyWeights<VerdictWeights>("verdict");

export function formulaFor(basis: Basis, fitted: Fitted): Formula {
  return basis === "read" || basis === "unanswered"
    ? verdictWeights()[fitted][basis]
    : verdictWeights()[basis];
}

/** The one place where a verdict is made. `odds` are the log odds that the thread answers the question. */
export function verdictOf(
  signals: VerdictSignals,
  { signals: weights, thresholds }: Formula,
  caution: number,
): { odds: number; verdict: Verdict } {
  const odds = weighted(weights as VerdictSignals, signals);
  const margin = odds - (caution - DEFAULT_CAUTION) * CAUTION_RANGE;
  return {
    odds,
    verdict: margin >= thresholds.sure ? "sure" : margin >= thresholds.answered ? "unsure" : "not found",
  };
}
