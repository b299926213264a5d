export function sum(values: number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

export function mean(values: number[]): number {
  return sum(values) / values.length;
}

export function highest(values: (number | undefined)[]): number | undefined {
  return values.reduce(
    (best, value) => (value !== undefined && (best === undefined || value > best) ? value : best),
    undefined,
  );
}

/** By nearest rank. */
export function percentile(values: number[], share: number): number {
  return values.toSorted((a, b) => a - b)[Math.max(0, Math.ceil(share * values.length) - 1)] ?? NaN;
}

export function sigmoid(logOdds: number): number {
  return 1 / (1 + Math.exp(-logOdds));
}

/** A linear model's score. */
export function weighted<Signals extends Record<keyof Signals, number>>(
  weights: Signals,
  signals: Signals,
): number {
  let total = 0;
  for (const name of Object.keys(weights) as (keyof Signals)[]) total += weights[name] * signals[name];
  return total;
}
