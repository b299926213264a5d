import { readFileSync } from "node:fs";
import { digest } from "../../core/digest.ts";
import { dot, meanDirection, type Vector } from "../../core/vectors.ts";
import { type Embedder, embedText } from "../../models/embedding/embedder.ts";
import { lazyWeights, weightsPath } from "../../models/weights.ts";
import phrasings from "./phrasings.json" with { type: "json" };

/** "question" has the real questions that only look like a request. */
export type RequestKind = keyof typeof phrasings.requests;

export const VECTORS_FILE = "phrasings.bin";
export const EXAMPLES = Object.entries(phrasings.requests).flatMap(([kind, texts]) =>
  texts.map((text) => ({ kind: kind as RequestKind, text })),
);

/** The default model's vectors are shipped, since making them takes longer than an answer does. */
const shipped = lazyWeights<{ key: string }>("phrasings");
const vectorsByModel = new Map<string, Promise<Vector[]>>();

export function vectorsKey(model: string): string {
  return digest(16, JSON.stringify([model, EXAMPLES]));
}

const FILLER = new RegExp(`\\b(?:${phrasings.fillers.join("|")})\\b[, ]*`, "gi");

export function withoutFillers(text: string): string {
  const rest = text.replace(FILLER, "");
  return /[\p{L}\p{N}]/u.test(rest) ? rest : text;
}

/** Case, fillers and the closing mark say nothing of what is asked for. */
export function embedPhrasing(embedder: Embedder, text: string): Promise<Vector> {
  return embedText(
    embedder,
    withoutFillers(text)
      .toLowerCase()
      .replace(/[\s,.!?]{1,20}$/, "") || text,
  );
}

async function loadVectors(embedder: Embedder): Promise<Vector[]> {
  if (shipped().key !== vectorsKey(embedder.model))
    return Promise.all(EXAMPLES.map(({ text }) => embedPhrasing(embedder, text)));
  const values = Float32Array.from(new Int8Array(readFileSync(weightsPath(VECTORS_FILE))));
  const width = values.length / EXAMPLES.length;
  return EXAMPLES.map((_, i) => meanDirection([values.subarray(i * width, (i + 1) * width)]));
}

/** For each kind of request, the message's cosine to the nearest of its example phrasings. */
export async function likenessByKind(embedder: Embedder, message: string): Promise<Map<RequestKind, number>> {
  const { model } = embedder;
  const loading = vectorsByModel.get(model) ?? loadVectors(embedder);
  vectorsByModel.set(model, loading);
  loading.catch(() => vectorsByModel.delete(model));
  const [vectors, vector] = [await loading, await embedPhrasing(embedder, message)];
  const likeness = new Map<RequestKind, number>();
  EXAMPLES.forEach(({ kind }, i) =>
    likeness.set(kind, Math.max(likeness.get(kind) ?? -1, dot(vector, vectors[i] as Vector))),
  );
  return likeness;
}
