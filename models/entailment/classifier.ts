import type { PreTrainedTokenizer } from "@xenova/transformers";
import { sum } from "../../core/maths.ts";
import { loadEncoder, readSettings, tensorsOf } from "../embedding/encoder.ts";
import type { ModelFiles } from "../model-files.ts";

const MOST_TOKENS = 510;
const LABELS = ["entailment", "contradiction"];

/** Gives the probabilities that a hypothesis follows from a premise, and that it contradicts it. */
export async function loadClassifier(
  files: ModelFiles,
  tokenizer: PreTrainedTokenizer,
): Promise<(pair: [premise: string, hypothesis: string]) => Promise<Float32Array>> {
  const { id2label = {} } = await readSettings(files, "config.json");
  const names = Object.values(id2label as object).map((name) => String(name).toLowerCase());
  if (!LABELS.every((label) => names.includes(label)))
    throw new Error(`Its config.json does not have the labels ${LABELS.join(" and ")}.`);
  const encoder = await loadEncoder(files);
  return async (pair) => {
    const ids = tokenizer.encode(...pair);
    // The premise gives way, since a hypothesis that was cut would claim less.
    ids.splice(1, Math.max(0, ids.length - MOST_TOKENS));
    const { logits } = (await encoder.forward(tensorsOf(ids))) as { logits: { data: Float32Array } };
    const odds = Array.from(logits.data, Math.exp);
    return Float32Array.from(LABELS, (label) => (odds[names.indexOf(label)] as number) / sum(odds));
  };
}
