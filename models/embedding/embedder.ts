import type { EmbeddingsInterface } from "@langchain/core/embeddings";
import type { Vector } from "../../core/vectors.ts";
import type { TokenCounter } from "../../text/passages.ts";
import { fittedFor } from "../model-names.ts";
import { loadOnnxRuntime } from "../onnx-runtime.ts";
import { READER_FILES } from "../reader/reader.ts";
import type { Role } from "../recipe.ts";
import { centred, type Scale } from "./scale.ts";

export type { TokenCounter };

/** Vectors have length 1. `embedDocuments` is for bulk work, `embedQuery` for what someone waits on. */
export interface Embedder extends EmbeddingsInterface {
  readonly model: string;
  tokenCounter(): Promise<TokenCounter>;
  /** The most tokens of a passage. */
  passageTokens(): Promise<number>;
  embedQuery(text: string, role?: Role): Promise<number[]>;
  /** For a list of texts that ships with Quoth. Their vectors are kept on disk. */
  embedShipped(texts: string[], role: Role): Promise<Vector[]>;
  /** Undefined for the fast model. Throws if the model cannot work. */
  scale(): Promise<Scale | undefined>;
}

let readersCounter: Promise<TokenCounter> | undefined;

/**
 * In how many tokens the model has a word. One that it knows well is a single token. The strong model's tokens are
 * as often scraps of code, so the reader's stand in for them.
 */
export function wordCounter(embedder: Embedder): Promise<TokenCounter> {
  if (fittedFor(embedder.model) !== "strong") return embedder.tokenCounter();
  return (readersCounter ??= loadOnnxRuntime()
    .then(() => import("./encoder.ts"))
    .then(async ({ counterOf, loadTokenizer }) => counterOf(await loadTokenizer(READER_FILES))));
}

/** A text's vector on the common scale, at length 1. */
export async function embedText(embedder: Embedder, text: string, role: Role = "passage"): Promise<Vector> {
  const [vector, scale] = [new Float32Array(await embedder.embedQuery(text, role)), await embedder.scale()];
  return scale ? centred(vector, scale.centres[role]) : vector;
}

/**
 * The product of `vector` with a text's is their cosine on the common scale. `rawVector` is as the model made it, to
 * search the store with.
 */
export async function embedQuestion(
  embedder: Embedder,
  text: string,
): Promise<{ vector: Vector; rawVector: Vector }> {
  const [rawVector, scale] = [new Float32Array(await embedder.embedQuery(text)), await embedder.scale()];
  const vector = scale && centred(rawVector, scale.centres.query).map((value) => value * scale.gain);
  return { vector: vector ?? rawVector, rawVector };
}
