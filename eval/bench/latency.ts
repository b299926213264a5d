import { percentile } from "../../core/maths.ts";

const LEAST_QUERIES = 5;
const BUDGET_MS = 30_000;

export interface Latency {
  p50Ms: number;
  p95Ms: number;
  queries: number;
}

/** Times the queries one after another, until they or the time for them run out. */
export async function timeEach(
  queries: string[],
  run: (query: string) => Promise<unknown>,
): Promise<Latency> {
  const deadline = performance.now() + BUDGET_MS;
  const times: number[] = [];
  for (const query of queries) {
    const started = performance.now();
    if (started > deadline && times.length >= LEAST_QUERIES) break;
    await run(query);
    times.push(Math.round((performance.now() - started) * 10) / 10);
  }
  return { p50Ms: percentile(times, 0.5), p95Ms: percentile(times, 0.95), queries: times.length };
}
