const STEPS = 400;
const STEP_SIZE = 0.1;

function inner(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += (a[i] as number) * (b[i] as number);
  return sum;
}

function addScaled(target: Float64Array, row: ArrayLike<number>, factor: number): void {
  for (let i = 0; i < target.length; i++) target[i] = (target[i] as number) + factor * (row[i] as number);
}

/** Full-batch Adam from zero, so that a fit needs no seed. `decay` is each weight's L2 penalty. */
function minimise(
  decay: number[],
  addGradient: (weights: Float64Array, gradient: Float64Array) => void,
  steps = STEPS,
): number[] {
  const [weights, mean, square] = [0, 0, 0].map(() => new Float64Array(decay.length)) as [
    Float64Array,
    Float64Array,
    Float64Array,
  ];
  for (let step = 1; step <= steps; step++) {
    const gradient = weights.map((weight, i) => weight * (decay[i] as number));
    addGradient(weights, gradient);
    gradient.forEach((slope, i) => {
      const m = (mean[i] = 0.9 * (mean[i] as number) + 0.1 * slope);
      const v = (square[i] = 0.99 * (square[i] as number) + 0.01 * slope * slope);
      const move = m / (1 - 0.9 ** step) / (Math.sqrt(v / (1 - 0.99 ** step)) + 1e-8);
      weights[i] = (weights[i] as number) - STEP_SIZE * Math.min(1, (2 * (steps - step)) / steps) * move;
    });
  }
  return [...weights];
}

export interface Example {
  row: ArrayLike<number>;
  label: boolean;
  /** The weights of all examples should add up to 1. */
  weight: number;
}

export function fitLogistic(examples: Example[], decay: number[]): number[] {
  return minimise(decay, (weights, gradient) => {
    for (const { row, label, weight } of examples) {
      addScaled(gradient, row, weight * (1 / (1 + Math.exp(-inner(weights, row))) - Number(label)));
    }
  });
}

export interface List {
  rows: number[][];
  labels: boolean[];
  weight: number;
}

/** Makes the right rows of each list likely under a softmax of the scores. */
export function fitListwise(lists: List[], decay: number[], steps = STEPS): number[] {
  return minimise(
    decay,
    (weights, gradient) => {
      for (const { rows, labels, weight } of lists) {
        const odds = rows.map((row) => Math.exp(inner(weights, row)));
        const [total, right] = [odds.reduce((a, b) => a + b, 0), labels.filter(Boolean).length];
        if (right === 0) continue;
        rows.forEach((row, i) =>
          addScaled(gradient, row, weight * ((odds[i] as number) / total - Number(labels[i]) / right)),
        );
      }
    },
    steps,
  );
}

export function named(names: string[], weights: number[], scale = 1): Record<string, number> {
  return Object.fromEntries(
    names.map((name, i) => [name, Number(((weights[i] as number) * scale).toFixed(3))]),
  );
}
