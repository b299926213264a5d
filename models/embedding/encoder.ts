import { readFile } from "node:fs/promises";
import { basename, join } from "node:path";
import { AutoTokenizer, PreTrainedModel, PreTrainedTokenizer, Tensor } from "@xenova/transformers";
import onnx from "onnxruntime-node";
import { messageOf, QuothError } from "../../core/errors.ts";
import { meanDirection, type Vector } from "../../core/vectors.ts";
import type { ModelFiles } from "../model-files.ts";
import type { TokenCounter } from "./embedder.ts";
import { tokenIdsOf } from "./token-ids.ts";

type Files = Pick<ModelFiles, "folder" | "weights">;

export type Embed = (text: string) => Promise<Vector>;

function unreadable({ folder }: Files, cause: unknown): QuothError {
  const reason = messageOf(cause).split("\n")[0]?.replaceAll(folder, basename(folder));
  return new QuothError(
    "bad_file",
    `Cannot load the model ${basename(folder)} (${reason}). It must be a transformers.js 2 embedding model.`,
    { cause },
  );
}

export async function readSettings({ folder }: Files, name: string): Promise<Record<string, unknown>> {
  return JSON.parse(await readFile(join(folder, name), "utf8")) as Record<string, unknown>;
}

/** Not `from_pretrained`, which loads Node's HTTP client to read a local file. */
export async function loadTokenizer(files: Files): Promise<PreTrainedTokenizer> {
  try {
    const settings = await readSettings(files, "tokenizer_config.json");
    const classes: Record<string, typeof PreTrainedTokenizer> = AutoTokenizer.TOKENIZER_CLASS_MAPPING;
    const Tokenizer = classes[String(settings.tokenizer_class).replace(/Fast$/, "")] ?? PreTrainedTokenizer;
    const tokenizer = (await readSettings(files, "tokenizer.json")) as {
      model: { merges?: (string | string[])[] };
    };
    // Newer files give each merge as a pair, which transformers.js 2 does not read.
    tokenizer.model.merges &&= tokenizer.model.merges.map((merge) => [merge].flat().join(" "));
    return new Tokenizer(tokenizer, settings);
  } catch (error) {
    throw unreadable(files, error);
  }
}

export function counterOf(tokenizer: PreTrainedTokenizer): TokenCounter {
  const idsOf = tokenIdsOf(tokenizer);
  return (text) => idsOf(text).length;
}

/**
 * transformers.js's pipeline has no thread setting, so the session is made here: one thread in each of
 * several processes is half again as fast as several threads in one.
 */
export async function loadEncoder(files: Files): Promise<PreTrainedModel> {
  try {
    const session = await onnx.InferenceSession.create(files.weights, {
      intraOpNumThreads: 1,
      interOpNumThreads: 1,
    });
    return new PreTrainedModel(await readSettings(files, "config.json"), session);
  } catch (error) {
    throw unreadable(files, error);
  }
}

export function tensorsOf(ids: number[]): Record<string, Tensor> {
  const shape = [1, ids.length];
  return {
    input_ids: new Tensor("int64", BigInt64Array.from(ids, BigInt), shape),
    attention_mask: new Tensor("int64", new BigInt64Array(ids.length).fill(1n), shape),
  };
}

/** Embeds one text a call. Padding costs time, and makes an 8-bit model's vector depend on its neighbours. */
export async function loadModel(files: ModelFiles, tokenizer: PreTrainedTokenizer): Promise<Embed> {
  const encoder = await loadEncoder(files);
  const { pooling, mostTokens } = files.recipe;
  // RoBERTa's kind keeps two positions for itself.
  const positions =
    Number((await readSettings(files, "config.json")).max_position_embeddings) - 2 || Infinity;
  const longest = Math.min(mostTokens, positions);
  const [idsOf, frame] = [tokenIdsOf(tokenizer), tokenizer.encode("")];
  return async (text) => {
    const ids =
      frame.length === 2 ? frame.toSpliced(1, 0, ...idsOf(text).slice(0, longest)) : tokenizer.encode(text);
    // The last token closes the text, and stays.
    ids.splice(longest - 1, Math.max(0, ids.length - longest));
    const output = (await encoder.forward(tensorsOf(ids))) as Record<string, Tensor>;
    const { data: states, dims } = output.last_hidden_state ?? output.token_embeddings ?? {};
    if (!(states instanceof Float32Array)) throw unreadable(files, "it gives no token vectors");
    const width = dims!.at(-1)!;
    const pooled = pooling === "cls" ? ids.slice(0, 1) : ids;
    return meanDirection(pooled.map((_, i) => states.subarray(i * width, (i + 1) * width)));
  };
}
