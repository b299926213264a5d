import type { EmbeddingsInterface } from "@langchain/core/embeddings";
import type { Vector } from "../../core/vectors.ts";

/** Counts a text's tokens, leaving out those that the model puts around it. */
export type TokenCounter = (text: string) => number;

/** The length that the default model was trained on. */
export const PASSAGE_TOKENS = 256;

/** Vectors have length 1. `embedDocuments` is for bulk work, `embedQuery` for what someone waits on. */
export interface Embedder extends EmbeddingsInterface {
  readonly model: string;
  tokenCounter(): Promise<TokenCounter>;
}

export async function embedText(embedder: Embedder, text: string): Promise<Vector> {
  return new Float32Array(await embedder.embedQuery(text));
}
