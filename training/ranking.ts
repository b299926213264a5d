// Learns how to weigh a thread's signals. Usage: tsx training/ranking.ts STORES MANY_TOPICS_FILE SET…
import { sum } from "../core/maths.ts";
import { writeWeights } from "../models/weights.ts";
import { SET_WEIGHTS, type ThreadSignals } from "../search/thread-signals.ts";
import { fitListwise, type List, named } from "./fit.ts";
import {
  evalSet,
  forEachModel,
  isRelevant,
  opened,
  type TrainingSet,
  tuningHalf,
  writtenSets,
} from "./sets.ts";

const DECAY = 5e-4;
/** The cosines are much alike, so the fit settles slowly. */
const STEPS = 3000;
/**
 * Families count the same, however many questions they have. An easy one needs more, as its loss is small anyway,
 * and model-written questions count less.
 */
const FAMILY_WEIGHTS: Record<string, number> = { stackfaq: 3, "written FAQs": 0.25 };
const COSINES = ["title", "question", "bestAnswer", "meanAnswer", "bestView", "whole"];

const [stores = "", manyTopics = "", ...folders] = process.argv.slice(2);
const faqs = (await writtenSets(stores, manyTopics)).filter(({ family }) => family === "written FAQs");
const sets = [...faqs, ...(await Promise.all(folders.map((folder) => evalSet(folder))))];

const families = [...new Set(sets.map(({ family }) => family))];

async function fitRanking(own: TrainingSet[]): Promise<Record<string, number>> {
  const asked: { family: string; signals: ThreadSignals[]; labels: boolean[] }[] = [];
  for await (const { family, quoth, questions } of opened(stores, own)) {
    for (const question of questions.filter(({ relevant }) => relevant.length > 0)) {
      const { threads } = await quoth.ranker.rank(question.question, { count: 30 });
      const labels = threads.map(({ match }) => isRelevant(question, match.stored.thread.ref));
      asked.push({ family, signals: threads.map(({ signals }) => signals), labels });
    }
  }

  const names = Object.keys(asked[0]?.signals[0] ?? {}) as (keyof ThreadSignals)[];
  const lists = asked.map(({ family, signals, labels }): List => ({
    rows: signals.map((one) => names.map((name) => one[name])),
    labels,
    weight: (FAMILY_WEIGHTS[family] ?? 1) / asked.filter((one) => one.family === family).length,
  }));
  const weights = fitListwise(
    lists,
    names.map(() => DECAY * families.length),
    STEPS,
  );
  // Scaled so that the cosines' weights add up to 1, which gives the gaps between scores a lasting meaning.
  const scale = sum(weights.filter((_, i) => COSINES.includes(names[i] as string)));
  return Object.fromEntries(
    Object.entries(named(names, weights, 1 / scale)).filter(([name]) => !(name in SET_WEIGHTS)),
  );
}

const madeBy = `training/ranking.ts, on the tuning halves of ${families.join(", ")}`;
writeWeights("ranking", madeBy, await forEachModel(sets.map(tuningHalf), fitRanking));
