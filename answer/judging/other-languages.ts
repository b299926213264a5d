import { ENGLISH } from "../../core/language.ts";
import { weighted } from "../../core/maths.ts";
import type { Store } from "../../index/store/store.ts";
import { isForEnglish } from "../../models/model-names.ts";
import { lazyWeights } from "../../models/weights.ts";
import type { Query } from "../../search/query.ts";
import type { RankedThread } from "../../search/ranker.ts";
import { languageOfText } from "../../search/text-language.ts";
import { type JudgeWeights, oddsOf } from "./judge.ts";
import type { Observation } from "./signals.ts";

/**
 * How a question meets a thread, unless both are in English. `same`: in one language. `across`: in two, so that they
 * share few words. `unread`: the model does not read the question's language, and finds all such texts alike.
 */
export type Pairing = "same" | "across" | "unread";

/** The judge knows only English words. Its odds are weighed again, with signals that need no such knowledge. */
export interface PairingSignals {
  bias: number;
  odds: number;
  coverage: number;
  window: number;
  lead: number;
}

export type PairingWeights = Record<Pairing, { signals: PairingSignals } & Pick<JudgeWeights, "thresholds">>;

const learned = lazyWeights<PairingWeights>("other-languages");
/** Below this, the odds only count a long question's unknown words. */
const LEAST_ODDS = -6;
/** Where the model does not read the question, only shared words speak for a thread. It needs this share of them. */
const LEAST_UNREAD_COVERAGE = 1 / 3;

/** Undefined where the judge holds as it is. */
export async function pairingOf(
  store: Store,
  model: string,
  { language }: Query,
  { match }: RankedThread,
): Promise<Pairing | undefined> {
  if (isForEnglish(model)) return language === ENGLISH ? undefined : "unread";
  const { title, posts } = match.stored.thread;
  const own = await languageOfText(
    store,
    model,
    [title, ...posts.slice(0, 2).map(({ text }) => text)].join("\n"),
  );
  return own !== language ? "across" : own === ENGLISH ? undefined : "same";
}

export function pairingSignals(observation: Observation, { signals }: RankedThread): PairingSignals {
  const { window, lead } = observation.signals;
  return {
    bias: 1,
    odds: Math.max(oddsOf(observation), LEAST_ODDS),
    coverage: signals.coverage,
    window,
    lead,
  };
}

/** The log odds that the thread answers the question, and the thresholds that go with them. */
export function weighedFor(
  pairing: Pairing,
  signals: PairingSignals,
): { odds: number } & Pick<JudgeWeights, "thresholds"> {
  const { signals: weights, thresholds } = learned()[pairing];
  const isChance = pairing === "unread" && signals.coverage < LEAST_UNREAD_COVERAGE;
  return { odds: isChance ? -Infinity : weighted(weights, signals), thresholds };
}
