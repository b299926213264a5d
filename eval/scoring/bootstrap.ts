import { mean, percentile } from "../../core/maths.ts";
import { seededRandom } from "../../core/random.ts";
import { type Figure, rounded, type Scores } from "./figures.ts";

const RESAMPLES = 2000;

/** A mean difference over paired questions, with its 95% interval. */
export interface Difference {
  difference: number;
  low: number;
  high: number;
}

/** The two values of a figure, for each question that has both. */
export function pairsOf(questions: [Scores, Scores][], figure: Figure): [number, number][] {
  return questions.flatMap(([{ [figure]: one }, { [figure]: other }]): [number, number][] =>
    one === undefined || other === undefined ? [] : [[one, other]],
  );
}

/** The first of each pair less the second, by a seeded bootstrap over the pairs. Undefined if there are none. */
export function pairedDifference(pairs: [number, number][]): Difference | undefined {
  if (pairs.length === 0) return undefined;
  const random = seededRandom(1);
  const gaps = pairs.map(([one, other]) => one - other);
  const means = Array.from({ length: RESAMPLES }, () =>
    mean(gaps.map(() => gaps[Math.floor(random() * gaps.length)] as number)),
  );
  return {
    difference: rounded(mean(gaps)),
    low: rounded(percentile(means, 0.025)),
    high: rounded(percentile(means, 0.975)),
  };
}
