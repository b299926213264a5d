import { softplus, sum, weighted } from "../../core/maths.ts";
import { PAIRED } from "../../index/keywords/scripts.ts";
import { lazyWeights } from "../../models/weights.ts";
import type { Query } from "../../search/query.ts";
import type { MissingTerm, TermSignals } from "./missing-terms.ts";
import type { AnswerSignals, Observation } from "./signals.ts";

/** The log odds that caution adds to both thresholds, from its lowest to its highest. */
const CAUTION_RANGE = 6;
export const DEFAULT_CAUTION = 0.5;
/** A word is named as missing if it costs this much in log odds, and this share of what the costliest one does. */
const NAMED = { cost: 0.3, share: 0.6, most: 3 };

export type Verdict = "sure" | "unsure" | "not found";

export interface JudgeWeights {
  signals: AnswerSignals;
  termSignals: TermSignals;
  /** The log odds from which a question is answered, and from which the answer is sure. */
  thresholds: { answered: number; sure: number };
}

const learned = lazyWeights<JudgeWeights>("judge");

function costsOf(missing: MissingTerm[], { termSignals }: Pick<JudgeWeights, "termSignals">): number[] {
  return missing.map(({ signals }) => softplus(weighted(termSignals, signals)));
}

/** The log odds that the thread answers the question: what speaks for it, less a cost for each word that it lacks. */
export function oddsOf(
  observation: Observation,
  weights: Omit<JudgeWeights, "thresholds"> = learned(),
): number {
  return weighted(weights.signals, observation.signals) - sum(costsOf(observation.missing, weights));
}

export function verdictOf(odds: number, caution: number, thresholds = learned().thresholds): Verdict {
  const margin = odds - (caution - DEFAULT_CAUTION) * CAUTION_RANGE;
  return margin >= thresholds.sure ? "sure" : margin >= thresholds.answered ? "unsure" : "not found";
}

/** The question's words that matter and that the thread lacks, as they were typed and in their order. */
export function missingWords({ text }: Query, missing: MissingTerm[]): string[] {
  const costs = costsOf(missing, learned());
  const words = missing
    .map(({ term, signals }, i) => ({ ...term, cost: signals.inPassing ? 0 : (costs[i] as number) }))
    // `std::map` says all that `map` does.
    .filter(
      ({ kind, written }) =>
        kind !== "part" &&
        !missing.some(
          ({ term }) => term.kind === "symbol" && term.written !== written && term.written.includes(written),
        ),
    )
    .sort((a, b) => b.cost - a.cost);
  const least = Math.max(NAMED.cost, NAMED.share * (words[0]?.cost ?? 0));
  const named = words
    .filter(({ cost }) => cost >= least)
    .slice(0, NAMED.most)
    .map(({ written }) => written)
    .sort((a, b) => text.indexOf(a) - text.indexOf(b));
  // In a script with no spaces, neighbours are mostly the parts of one word.
  return named.reduce<string[]>((joined, word) => {
    const both = joined.length > 0 && word.search(PAIRED) === 0 && `${joined.at(-1)}${word}`;
    return both && text.includes(both) ? joined.with(-1, both) : [...joined, word];
  }, []);
}
