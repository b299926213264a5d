// Learns which sentence or code block makes the point. Usage: tsx training/point.ts STORES MANY_TOPICS_FILE
import { candidatesOf, type PointSignals } from "../answer/quoting/point.ts";
import { quotablePostsOf } from "../answer/quoting/quotable-posts.ts";
import { mentions } from "../eval/scoring/answer-scores.ts";
import { writeWeights } from "../models/weights.ts";
import { fitListwise, named } from "./fit.ts";
import { isRelevant, opened, writtenSets } from "./sets.ts";

const DECAY = 2e-3;

const [stores = "", manyTopics = ""] = process.argv.slice(2);
const sets = (await writtenSets(stores, manyTopics)).filter(({ questions }) =>
  questions.some(({ mentionsAny }) => mentionsAny?.length),
);
const asked: { points: PointSignals[]; labels: boolean[] }[] = [];
for await (const { quoth, questions } of opened(stores, sets)) {
  for (const question of questions) {
    const { mentionsAny = [] } = question;
    if (mentionsAny.length === 0) continue;
    const { query, threads } = await quoth.ranker.rank(question.question, { count: 10 });
    const right = threads.find(({ match }) => isRelevant(question, match.stored.thread.ref));
    const units = (await candidatesOf(quoth.embedder, query, right ? quotablePostsOf(right) : [])).flatMap(
      (one) => one.units,
    );
    asked.push({
      points: units.map(({ point }) => point),
      labels: units.map(({ text }) => mentions(text, mentionsAny)),
    });
  }
}

const names = Object.keys(asked[0]?.points[0] ?? {}) as (keyof PointSignals)[];
const lists = asked.map(({ points, labels }) => ({
  rows: points.map((point) => names.map((name) => point[name])),
  labels,
  weight: 1 / asked.length,
}));
const signals = named(
  names,
  fitListwise(
    lists,
    names.map(() => DECAY),
  ),
);
writeWeights("point", `training/point.ts, on ${asked.length} model-written questions`, { signals });
