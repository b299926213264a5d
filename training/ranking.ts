// Learns how to weigh a thread's signals, and prints THREAD_WEIGHTS. Usage: tsx training/ranking.ts STORES SET…
import type { ThreadSignals } from "../search/thread-signals.ts";
import { THREAD_WEIGHTS } from "../search/weights.ts";
import { fitListwise, type List, named } from "./fit.ts";
import { trainingSets } from "./sets.ts";

const DECAY = 1e-3;
/** Sets have the same say, however many questions they have. An easy one needs more, as its loss is small anyway. */
const SAY: Record<string, number> = { stackfaq: 4 };
const COSINES = ["title", "question", "bestAnswer", "meanAnswer", "bestView", "whole"];

const names = Object.keys(THREAD_WEIGHTS) as (keyof ThreadSignals)[];
const lists: List[] = [];
let sets = 0;
for await (const { name, quoth, questions } of trainingSets()) {
  const tuning = questions.filter(({ heldOut }) => !heldOut);
  for (const { text, relevant } of tuning) {
    const { threads } = await quoth.ranker.rank(text, { count: 30 });
    lists.push({
      rows: threads.map(({ signals }) => names.map((signal) => signals[signal])),
      labels: threads.map(({ match }) => relevant.has(match.stored.thread.ref)),
      weight: (SAY[name] ?? 1) / tuning.length,
    });
  }
  sets++;
}

const weights = fitListwise(
  lists,
  names.map(() => DECAY * sets),
);
// Scaled so that the cosines' weights add up to 1, which gives the gaps between scores a lasting meaning.
const scale = weights
  .filter((_, i) => COSINES.includes(names[i] as string))
  .reduce((sum, weight) => sum + weight, 0);
console.log(named(names, weights, 1 / scale));
