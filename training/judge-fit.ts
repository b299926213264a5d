import { type JudgeWeights, oddsOf } from "../answer/judging/judge.ts";
import { mean, sum } from "../core/maths.ts";
import { fitWithCosts, named } from "./fit.ts";
import type { JudgeCase } from "./judge-cases.ts";

const DECAY = 2e-3;
/** A family counts by how many kinds of question it has, and how clean its labels are. Any other counts 1. */
const FAMILY_WEIGHTS: Record<string, number> = {
  "so-duplicates": 0.3,
  "hidden titles": 0.4,
  samples: 0.7,
  "written FAQs": 1.5,
  "many-topics": 1.5,
};
/** The thresholds stand where these shares of the right threads are answered, and of the near misses are not sure. */
const SHARES = { answered: 0.955, notSure: 0.885 };

export interface FamilyCase extends JudgeCase {
  family: string;
}

/** In each family the two classes weigh the same. In a class, a rare kind weighs more than its number. */
function weightsOf(cases: FamilyCase[]): number[] {
  const totals = (keys: string[], values: number[]): number[] => {
    const byKey = new Map<string, number>();
    keys.forEach((key, i) => byKey.set(key, (byKey.get(key) ?? 0) + (values[i] as number)));
    return keys.map((key) => byKey.get(key) as number);
  };
  const classes = cases.map(({ family, outcome }) => `${family} ${outcome === "right first"}`);
  const own = totals(
    cases.map(({ kind }, i) => `${classes[i]} ${kind}`),
    cases.map(() => 1),
  ).map((count) => count ** -0.5);
  const weights = totals(classes, own).map(
    (total, i) => ((own[i] as number) / total) * (FAMILY_WEIGHTS[cases[i]?.family ?? ""] ?? 1),
  );
  const whole = sum(weights);
  return weights.map((weight) => weight / whole);
}

/** Scales signals to a mean of 0 and a spread of 1, so that one decay suits them all. The first is the bias. */
function standardiser<Signals extends object>(
  all: Signals[],
): { rowOf(signals: Signals): number[]; weightsOf(fitted: number[]): Signals } {
  const names = Object.keys(all[0] ?? {});
  const columns = names.map((name, i) => {
    const values = all.map((signals) => signals[name as keyof Signals] as number);
    const centre = i === 0 ? 0 : mean(values);
    return { centre, spread: Math.sqrt(mean(values.map((value) => (value - centre) ** 2))) || 1 };
  });
  return {
    rowOf: (signals) =>
      columns.map(
        ({ centre, spread }, i) => ((signals[names[i] as keyof Signals] as number) - centre) / spread,
      ),
    weightsOf(fitted) {
      const [bias = 0, ...rest] = columns.map(({ spread }, i) => (fitted[i] as number) / spread);
      return named(names, [
        bias - sum(rest.map((weight, i) => weight * (columns[i + 1]?.centre ?? 0))),
        ...rest,
      ]) as Signals;
    },
  };
}

export function fitJudge(all: FamilyCase[]): JudgeWeights {
  // A wrong first thread may still be a good answer that has no label.
  const cases = all.filter(({ outcome }) => outcome !== "wrong first");
  const whole = standardiser(cases.map(({ observation }) => observation.signals));
  const term = standardiser(
    cases.flatMap(({ observation }) => observation.missing.map(({ signals }) => signals)),
  );
  const examples = weightsOf(cases).map((weight, i) => {
    const { outcome, observation } = cases[i] as FamilyCase;
    const items = observation.missing.map(({ signals }) => term.rowOf(signals));
    return { row: whole.rowOf(observation.signals), items, label: outcome === "right first", weight };
  });
  const widths = [examples[0]?.row.length ?? 0, examples.flatMap(({ items }) => items)[0]?.length ?? 0];
  const fitted = fitWithCosts(
    examples,
    widths.flatMap((width) => Array.from({ length: width }, (_, i) => (i === 0 ? 0 : DECAY))),
  );
  const weights = { signals: whole.weightsOf(fitted), termSignals: term.weightsOf(fitted.slice(widths[0])) };

  /** The log odds that this share of such cases lie below. */
  function quantile(wanted: FamilyCase["outcome"], share: number): number {
    const own = cases
      .filter(({ outcome, isMade }) => outcome === wanted && !isMade)
      .map((one) => ({ ...one, kind: "" }));
    const ranked = weightsOf(own).map((weight, i) => ({
      weight,
      odds: oddsOf((own[i] as FamilyCase).observation, weights),
    }));
    let below = 0;
    return Number(
      ranked
        .sort((a, b) => a.odds - b.odds)
        .find(({ weight }) => (below += weight) >= share)
        ?.odds.toFixed(2),
    );
  }
  return {
    ...weights,
    thresholds: {
      answered: quantile("right first", 1 - SHARES.answered),
      sure: quantile("near miss", SHARES.notSure),
    },
  };
}
