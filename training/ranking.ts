// Learns how to weigh a thread's signals, into models/weights/ranking.json. Usage: tsx training/ranking.ts STORES SET…
import { writeWeights } from "../models/weights.ts";
import type { ThreadSignals } from "../search/thread-signals.ts";
import { fitListwise, type List, named } from "./fit.ts";
import { trainingSets } from "./sets.ts";

const DECAY = 1e-3;
/** Sets have the same weight, however many questions they have. An easy one needs more, as its loss is small anyway. */
const SET_WEIGHTS: Record<string, number> = { stackfaq: 4 };
const COSINES = ["title", "question", "bestAnswer", "meanAnswer", "bestView", "whole"];

let names: (keyof ThreadSignals)[] = [];
const lists: List[] = [];
const sets: string[] = [];
for await (const { name, quoth, questions } of trainingSets()) {
  const tuning = questions.filter(({ heldOut }) => !heldOut);
  for (const { text, relevant } of tuning) {
    const { threads } = await quoth.ranker.rank(text, { count: 30 });
    if (threads[0]) names = Object.keys(threads[0].signals) as typeof names;
    lists.push({
      rows: threads.map(({ signals }) => names.map((signal) => signals[signal])),
      labels: threads.map(({ match }) => relevant.has(match.stored.thread.ref)),
      weight: (SET_WEIGHTS[name] ?? 1) / tuning.length,
    });
  }
  sets.push(name);
}

const weights = fitListwise(
  lists,
  names.map(() => DECAY * sets.length),
);
// Scaled so that the cosines' weights add up to 1, which gives the gaps between scores a lasting meaning.
const scale = weights
  .filter((_, i) => COSINES.includes(names[i] as string))
  .reduce((sum, weight) => sum + weight, 0);
const { exact, ...signals } = named(names, weights, 1 / scale);
writeWeights("ranking", `training/ranking.ts, on the tuning halves of ${sets.join(", ")}`, { signals });
