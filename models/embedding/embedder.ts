import type { EmbeddingsInterface } from "@langchain/core/embeddings";
import type { TokenCounter } from "../../ingest/passages.ts";
import type { Vector } from "../../core/vectors.ts";

/** Vectors have length 1. `embedDocuments` is for bulk work, `embedQuery` for what someone waits on. */
export interface Embedder extends EmbeddingsInterface {
  readonly model: string;
  tokenCounter(): Promise<TokenCounter>;
}

export async function embedText(embedder: Embedder, text: string): Promise<Vector> {
  return new Float32Array(await embedder.embedQuery(text));
}
