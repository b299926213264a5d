import { type Plan, planMessage, type Planning } from "../answer/conversation/plan.ts";
import { type Finding, retrieve } from "../answer/reading/retrieval.ts";
import { createRanker } from "../search/ranker.ts";
import { halfOf, halfStores } from "./half-stores.ts";

export interface Judging {
  /** What the assistant takes a message for, with its findings. */
  plan(message: string): Promise<Plan>;
  /** The finding in the half of the store that lacks these threads. Undefined if each half has one, or that half is empty. */
  without(question: string, threads: { title: string }[]): Promise<Finding | undefined>;
}

/** Makes a near miss of any answerable question, by taking its thread out. */
export async function createJudging(planning: Planning): Promise<Judging> {
  const { store, embedder } = planning;
  const halves = (await halfStores(store)).map((half) => ({
    ...planning,
    ranker: createRanker({ store: half, embedder }),
  }));
  return {
    plan: (message) => planMessage(planning, message, []),
    async without(question, threads) {
      const [half, other] = new Set(threads.map(halfOf));
      const rest = half === undefined || other !== undefined ? undefined : halves[1 - half];
      const finding = rest && (await retrieve(rest, question));
      return finding?.threads.length ? finding : undefined;
    },
  };
}
