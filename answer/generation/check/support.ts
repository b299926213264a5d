import { weighted } from "../../../core/maths.ts";
import type { Entails } from "../../../models/entailment/entailment.ts";
import { lazyWeights } from "../../../models/weights.ts";
import type { Comparison } from "./comparison.ts";
import { type ModelSignals, modelSignals } from "./entailed.ts";
import { type WordSignals, wordSignals } from "./signals.ts";

/** Each bias is set so that a claim is kept from a score of 0. */
const weights = lazyWeights<{ alone: WordSignals; withModel: WordSignals & ModelSignals }>("support");

/** From 0 up, the evidence supports the claim. */
export async function supportScore(comparison: Comparison, entails?: Entails): Promise<number> {
  const signals = wordSignals(comparison);
  const entailed = entails && (await modelSignals(comparison, entails));
  return entailed
    ? weighted(weights().withModel, { ...signals, ...entailed })
    : weighted(weights().alone, signals);
}
