// Learns which of a thread's answers people accept or vote to the top. Usage: tsx training/answer-quality.ts THREADS_FILE…
import { highest, mean, weighted } from "../core/maths.ts";
import { termString } from "../text/terms.ts";
import { writeWeights } from "../models/weights.ts";
import { type QualitySignals, qualitySignals } from "../search/answer-quality.ts";
import { fitListwise, named } from "./fit.ts";
import { cleanThreadsOf, namesOf } from "./threads-file.ts";

const DECAY = 1e-3;
/** One in this many threads is kept for the test. */
const HELD_OUT = 5;

const files = process.argv.slice(2);
const threads: { signals: QualitySignals[]; labels: boolean[] }[] = [];
for (const { title, posts } of cleanThreadsOf(files)) {
  const [question, ...answers] = posts;
  const most = highest(answers.map(({ score }) => score));
  const labels = answers.map(
    ({ score, accepted = false }) => accepted || (most !== undefined && score === most),
  );
  const asked = new Set(termString(`${title} ${question?.text}`).split(" "));
  if (labels.includes(true) && labels.includes(false))
    threads.push({
      labels,
      signals: answers.map(({ text }) => qualitySignals(text, termString(text), asked)),
    });
}

const [learning, testing] = [
  threads.filter((_, i) => i % HELD_OUT > 0),
  threads.filter((_, i) => i % HELD_OUT === 0),
];
const names = Object.keys(threads[0]?.signals[0] ?? {}) as (keyof QualitySignals)[];
const lists = learning.map(({ signals, labels }) => ({
  rows: signals.map((one) => names.map((name) => one[name])),
  labels,
  weight: 1 / learning.length,
}));
const signals = named(
  names,
  fitListwise(
    lists,
    names.map(() => DECAY),
  ),
) as Record<keyof QualitySignals, number>;
writeWeights(
  "answer-quality",
  `training/answer-quality.ts, on ${learning.length} threads of ${namesOf(files)}`,
  { signals },
);

const right = testing.map((thread) => {
  const scores = thread.signals.map((one) => weighted(signals, one));
  return Number(thread.labels[scores.indexOf(highest(scores) ?? 0)]);
});
const chance = mean(testing.map(({ labels }) => mean(labels.map(Number))));
console.log(
  `Of ${testing.length} held-out threads, the best answer is first in ${mean(right).toFixed(3)}; by chance, ${chance.toFixed(3)}.`,
);
