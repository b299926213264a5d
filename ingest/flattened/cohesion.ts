import type { Terms } from "./line-description.ts";

/** A term that returns after more lines than this starts a new chain. */
const MAX_GAP = 127;
/** Distances of 0 (no such line), 1, 2, 3-4, 5-8, 9-16, 17-32, 33-64 and more lines. */
const BUCKETS = 9;
const WINDOWS = [1, 2, 4, 8, 18, 50];

/** The lines on which one term stands, and its weight. */
interface Chain {
  lines: number[];
  weight: number;
}

/** One value for each line. */
export type Column = Float32Array;

/**
 * How each line is tied to the lines around it by shared terms. Words that only one answer uses make short chains that
 * stop at its ends; the question's words, and code that every answer repeats, make long ones.
 */
export function cohesion(lines: Terms[]): Column[] {
  const chains = chainsOf(lines);
  const totals = lines.map(totalOf);
  return [
    Float32Array.from(totals, (total) => Math.log1p(total) / 2),
    ...distanceShares(chains, totals),
    ...WINDOWS.map((window) => overlap(chains, totals, window)),
    ...spansCrossed(chains, lines.length),
  ];
}

/** How near the closest copy of each line stands, before it and after it. */
export function repetition(lines: Terms[]): Column[] {
  const chains = chainsOf(lines);
  const [before, after] = [new Float32Array(lines.length), new Float32Array(lines.length)];
  for (const chain of chains) {
    forEachLink(chain, (from, to) => (before[to] = after[from] = 1.5 - bucketOf(to - from) / BUCKETS));
  }
  const ones = lines.map(() => 1);
  return [before, after, ...[4, 8, 18, 50].map((window) => overlap(chains, ones, window))];
}

/**
 * The weight of the terms that each line shares with itself and with each line before it, the nearest first:
 * `reach` values a line.
 */
export function sharedWeights(lines: Terms[], reach: number): Float32Array {
  const shared = new Float32Array(lines.length * reach);
  lines.forEach((terms, line) => (shared[line * reach] = totalOf(terms)));
  for (const { lines: uses, weight } of chainsOf(lines)) {
    uses.forEach((line, index) => {
      for (let earlier = index - 1; earlier >= 0 && line - uses[earlier]! < reach; earlier--)
        shared[line * reach + line - uses[earlier]!]! += weight;
    });
  }
  return shared;
}

function totalOf({ weights }: Terms): number {
  return weights.reduce((sum, weight) => sum + weight, 0);
}

function chainsOf(lines: Terms[]): Chain[] {
  const open = new Map<number, Chain>();
  const chains: Chain[] = [];
  lines.forEach(({ keys, weights }, line) => {
    keys.forEach((key, index) => {
      const chain = open.get(key);
      if (chain && line - chain.lines.at(-1)! <= MAX_GAP) chain.lines.push(line);
      else {
        const started = { lines: [line], weight: weights[index]! };
        open.set(key, started);
        chains.push(started);
      }
    });
  });
  return chains.filter((chain) => chain.lines.length > 1);
}

function forEachLink({ lines }: Chain, visit: (from: number, to: number) => void): void {
  for (let index = 1; index < lines.length; index++) visit(lines[index - 1]!, lines[index]!);
}

function bucketOf(distance: number): number {
  return distance === 0 ? 0 : Math.min(BUCKETS - 1, 33 - Math.clz32(distance - 1));
}

/** The share of a line's terms at each distance from their previous, next, first and last use. */
function distanceShares(chains: Chain[], totals: number[]): Column[] {
  const columns = Array.from({ length: 4 * BUCKETS }, () => new Float32Array(totals.length));
  for (const { lines, weight } of chains) {
    lines.forEach((line, index) => {
      const share = weight / (totals[line]! + 0.5);
      columns[bucketOf(line - (lines[index - 1] ?? line))]![line]! += share;
      columns[BUCKETS + bucketOf((lines[index + 1] ?? line) - line)]![line]! += share;
      columns[2 * BUCKETS + bucketOf(line - lines[0]!)]![line]! += share;
      columns[3 * BUCKETS + bucketOf(lines.at(-1)! - line)]![line]! += share;
    });
  }
  for (const column of columns)
    for (let line = 0; line < column.length; line++) column[line] = Math.sqrt(column[line]!);
  return columns;
}

/** The likeness of the `window` lines before each line to the `window` lines from it on. */
function overlap(chains: Chain[], totals: number[], window: number): Column {
  const steps = new Float64Array(totals.length + 1);
  for (const chain of chains) {
    forEachLink(chain, (from, to) => {
      const [first, last] = [Math.max(from + 1, to - window + 1), Math.min(to, from + window)];
      if (first > last) return;
      steps[first]! += chain.weight;
      steps[last + 1]! -= chain.weight;
    });
  }
  const shared = runningSums(steps);
  const sums = runningSums(Float64Array.from([0, ...totals]));
  return new Float32Array(totals.length).map((_, line) => {
    const before = sums[line]! - sums[Math.max(0, line - window)]!;
    const after = sums[Math.min(totals.length, line + window)]! - sums[line]!;
    return 2 * Math.sqrt(shared[line]! / (1 + Math.sqrt(before * after)));
  });
}

/** The weight of the chains that a cut above each line would break, by their length. */
function spansCrossed(chains: Chain[], length: number): Column[] {
  const steps = Array.from({ length: BUCKETS - 1 }, () => new Float64Array(length + 1));
  for (const { lines, weight } of chains) {
    const [first, last] = [lines[0]!, lines.at(-1)!];
    const bucket = steps[bucketOf(last - first) - 1]!;
    bucket[first + 1]! += weight;
    bucket[last + 1]! -= weight;
  }
  return steps.map((bucket) => new Float32Array(runningSums(bucket).map((sum) => Math.log1p(sum) / 2)));
}

/** Never below 0, where rounding could take a sum of steps up and down. */
function runningSums(values: Float64Array): Float64Array {
  const sums = new Float64Array(values.length);
  for (let index = 0, sum = 0; index < values.length; index++)
    sums[index] = Math.max(0, (sum += values[index]!));
  return sums;
}
