import { weighted } from "../../core/maths.ts";
import type { CleanThread } from "../../core/thread.ts";
import type { Embedder } from "../../models/embedding/embedder.ts";
import { type Focus, repeats, type UnitSignals, type ValuedUnit, valueUnits } from "./valuation.ts";

const SENTENCES_OF_EACH_ANSWER = 16;
/** Set, not learned: the one set of summaries is kept for measuring. */
const WEIGHTS: UnitSignals = {
  key: 0.6,
  likeness: 0.8,
  centrality: 0.4,
  passage: 0,
  terms: 0.3,
  detail: 0.5,
  fragment: -0.3,
};

/** The sentences of a thread that are worth the most, best first, with no repeats. */
export async function bestSentences(
  embedder: Embedder,
  focus: Focus,
  { title, posts }: CleanThread,
  count: number,
): Promise<string[]> {
  const answers = posts
    .slice(1)
    .map(({ text }) => ({ text, title, passageCosines: [], budget: SENTENCES_OF_EACH_ANSWER }));
  const units = (await valueUnits(embedder, focus, answers)).flat().filter(({ vector }) => vector);
  const chosen: ValuedUnit[] = [];
  for (const unit of units.sort((a, b) => weighted(WEIGHTS, b.signals) - weighted(WEIGHTS, a.signals))) {
    if (chosen.length < count && !repeats(unit, chosen)) chosen.push(unit);
  }
  return chosen.map(({ text }) => text);
}
