import { weighted } from "../../../core/maths.ts";
import type { Entails } from "../../../models/entailment/entailment.ts";
import { lazyWeights } from "../../../models/weights.ts";
import type { Comparison } from "./comparison.ts";
import { type ModelSignals, modelSignals } from "./entailed.ts";
import { isSuspect, type Suspicions, suspicionsOf } from "./rules.ts";
import { type WordSignals, wordSignals } from "./signals.ts";

/** Each bias is set so that a claim is kept from a score of 0. */
const weights = lazyWeights<{ alone: WordSignals; withModel: WordSignals & Suspicions & ModelSignals }>(
  "support",
);

/** Of a claim that breaks no rule. Only the entailment model can clear one that is suspect. */
export async function isSupported(comparison: Comparison, entails?: Entails): Promise<boolean> {
  const signals = wordSignals(comparison);
  const entailed = entails && (await modelSignals(comparison, entails));
  return entailed
    ? weighted(weights().withModel, { ...signals, ...suspicionsOf(comparison), ...entailed }) >= 0
    : !isSuspect(comparison) && weighted(weights().alone, signals) >= 0;
}
