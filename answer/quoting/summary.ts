import type { CleanThread } from "../../core/thread.ts";
import type { Embedder } from "../../models/embedding/embedder.ts";
import { repeats } from "./excerpt.ts";
import { type Focus, type ValuedUnit, valueUnits } from "./valuation.ts";

const SENTENCES_OF_EACH_ANSWER = 16;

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
  const units = (await valueUnits(embedder, focus, answers))
    .flat()
    .filter(({ value }) => value !== undefined);
  const chosen: ValuedUnit[] = [];
  for (const unit of units.sort((a, b) => (b.value ?? 0) - (a.value ?? 0))) {
    if (chosen.length < count && !repeats(unit, chosen)) chosen.push(unit);
  }
  return chosen.map(({ text }) => text);
}
