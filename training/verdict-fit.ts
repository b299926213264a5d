import {
  type Formula,
  type Verdict,
  verdictOf,
  type VerdictSignals,
  DEFAULT_CAUTION,
} from "../answer/reading/verdict.ts";
import { groupBy } from "../core/group-by.ts";
import { mean, sum } from "../core/maths.ts";
import { fitListwise, fitLogistic, named } from "./fit.ts";
import type { VerdictCase } from "./verdict-cases.ts";

const DECAY = 1e-3;

export type Signal = keyof VerdictSignals;

/** The thresholds stand where these shares of the right threads are answered, and of the near misses are not sure. */
export interface Shares {
  answered: number;
  notSure: number;
}

/** A family weighs by the root of its size, so that a large set does not drown the others. Within it, each outcome weighs the same. */
function weightsOf(cases: VerdictCase[]): number[] {
  const keyOf = ({ family, outcome }: VerdictCase): string => `${family} ${outcome}`;
  const families = groupBy(cases, ({ family }) => family);
  const groups = groupBy(cases, keyOf);
  const weights = cases.map(
    (one) => Math.sqrt(families.get(one.family)!.length) / groups.get(keyOf(one))!.length,
  );
  const whole = sum(weights);
  return weights.map((weight) => weight / whole);
}

export function judged({ signals }: VerdictCase, formula: Formula): { odds: number; verdict: Verdict } {
  return verdictOf(signals, formula, DEFAULT_CAUTION);
}

export function fitFormula(all: VerdictCase[], names: Signal[], shares: Shares): Formula {
  // A wrong first thread may still be a good answer that has no label.
  const cases = all.filter(({ outcome }) => outcome !== "wrong");
  const centres = names.map((name) =>
    name === "bias" ? 0 : mean(cases.map(({ signals }) => signals[name])),
  );
  const examples = weightsOf(cases).map((weight, i) => ({
    row: names.map((name, n) => cases[i]!.signals[name] - centres[n]!),
    label: cases[i]!.outcome === "right",
    weight,
  }));
  const fitted = fitLogistic(
    examples,
    names.map((name) => (name === "bias" ? 0 : DECAY)),
  );
  const shift = sum(fitted.map((weight, n) => weight * centres[n]!));
  const signals = named(
    names,
    fitted.map((weight, n) => (names[n] === "bias" ? weight - shift : weight)),
  );

  /** The log odds that this share of such cases lie below. */
  function quantile(wanted: VerdictCase["outcome"], share: number): number {
    const own = cases.filter(({ outcome }) => outcome === wanted);
    const ranked = weightsOf(own).map((weight, i) => ({
      weight,
      odds: judged(own[i]!, { signals, thresholds: { answered: 0, sure: 0 } }).odds,
    }));
    let below = 0;
    return Number(
      ranked
        .sort((a, b) => a.odds - b.odds)
        .find(({ weight }) => (below += weight) >= share)
        ?.odds.toFixed(2) ?? -Infinity,
    );
  }
  // A question on another subject is refused, even where that costs some right threads.
  const answered = Math.max(quantile("right", 1 - shares.answered), quantile("off subject", shares.answered));
  return {
    signals,
    thresholds: { answered, sure: Math.max(answered, quantile("near miss", shares.notSure)) },
  };
}

/** The chance that a right thread has higher odds than one that does not answer. */
export function aucOf(cases: VerdictCase[], formula: Formula): number {
  const oddsOf = (...outcomes: string[]): number[] =>
    cases.filter(({ outcome }) => outcomes.includes(outcome)).map((one) => judged(one, formula).odds);
  const others = oddsOf("near miss");
  return mean(oddsOf("right").map((right) => mean(others.map((other) => Number(right > other)))));
}

export function fitReordering(cases: VerdictCase[]): number {
  const own = cases.filter(({ read }) => read.length > 1 && read.some(({ isRight }) => isRight));
  const lists = weightsOf(own.map((one) => ({ ...one, outcome: "right" }))).map((weight, i) => ({
    rows: own[i]!.read.map(({ score, logOdds }) => [10 * score, logOdds]),
    labels: own[i]!.read.map(({ isRight }) => isRight),
    weight,
  }));
  const [score = 1, logOdds = 0] = fitListwise(lists, [DECAY, DECAY]);
  return Number((logOdds / score / 10).toFixed(3));
}
