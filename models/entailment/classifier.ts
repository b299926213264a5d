import type { PreTrainedTokenizer } from "@xenova/transformers";
import { sum } from "../../core/maths.ts";
import { type Embed, loadEncoder, readSettings, tensorsOf } from "../embedding/encoder.ts";
import type { ModelFiles } from "../model-files.ts";

const MOST_TOKENS = 510;

/** Takes a premise and a hypothesis as a JSON array, and gives the probability of each of the `labels`. */
export async function loadClassifier(
  files: ModelFiles,
  tokenizer: PreTrainedTokenizer,
  labels: string[],
): Promise<Embed> {
  const { id2label = {} } = await readSettings(files, "config.json");
  const names = Object.values(id2label as object).map((name) => String(name).toLowerCase());
  if (!labels.every((label) => names.includes(label)))
    throw new Error(`Its config.json does not have the labels ${labels.join(" and ")}.`);
  const encoder = await loadEncoder(files);
  return async (pair) => {
    const ids = tokenizer.encode(...(JSON.parse(pair) as [string, string]));
    // The premise gives way, since a hypothesis that was cut would claim less.
    ids.splice(1, Math.max(0, ids.length - MOST_TOKENS));
    const { logits } = (await encoder.forward(tensorsOf(ids))) as { logits: { data: Float32Array } };
    const odds = Array.from(logits.data, Math.exp);
    return Float32Array.from(labels, (label) => (odds[names.indexOf(label)] as number) / sum(odds));
  };
}
