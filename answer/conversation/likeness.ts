import { readFileSync } from "node:fs";
import { digest } from "../../core/digest.ts";
import { highest, mean } from "../../core/maths.ts";
import { dot, meanDirection, type Vector } from "../../core/vectors.ts";
import { type Embedder, embedText } from "../../models/embedding/embedder.ts";
import { centred } from "../../models/embedding/scale.ts";
import { lazyWeights, weightsPath } from "../../models/weights.ts";
import phrasings from "./phrasings.json" with { type: "json" };

/** "question" has the real questions that only look like a request. */
export type RequestKind = keyof typeof phrasings.requests;

export const VECTORS_FILE = "phrasings.bin";
export const EXAMPLES = Object.entries(phrasings.requests).flatMap(([kind, texts]) =>
  texts.map((text) => ({ kind: kind as RequestKind, text })),
);

/** The fast model's vectors are shipped, since making them takes longer than an answer does. */
const shipped = lazyWeights<{ key: string }>("phrasings");
const SAMPLE_STEP = 7;

interface Examples {
  vectors: Vector[];
  /** Some models find all short remarks alike. Distances are multiplied by this, to be as the fast model's are. */
  stretch: number;
}

export function vectorsKey(model: string): string {
  return digest(16, JSON.stringify([model, EXAMPLES]));
}

const FILLER = new RegExp(`\\b(?:${phrasings.fillers.join("|")})\\b[, ]*`, "gi");

export function withoutFillers(text: string): string {
  const rest = text.replace(FILLER, "");
  return /[\p{L}\p{N}]/u.test(rest) ? rest : text;
}

/** Case, fillers and the closing mark say nothing of what is asked for. */
function bare(text: string): string {
  return (
    withoutFillers(text)
      .toLowerCase()
      .replace(/[\s,.!?]{1,20}$/, "") || text
  );
}

export function embedPhrasing(embedder: Embedder, text: string): Promise<Vector> {
  return embedText(embedder, bare(text), "query");
}

function shippedVectors(): Vector[] {
  const values = Float32Array.from(new Int8Array(readFileSync(weightsPath(VECTORS_FILE))));
  const width = values.length / EXAMPLES.length;
  return EXAMPLES.map((_, i) => meanDirection([values.subarray(i * width, (i + 1) * width)]));
}

/** The mean cosine of two examples, from a sample of them. */
function commonLikeness(vectors: Vector[]): number {
  const sample = vectors.filter((_, i) => i % SAMPLE_STEP === 0);
  return mean(sample.flatMap((one, i) => sample.slice(0, i).map((other) => dot(one, other))));
}

async function embeddedExamples(embedder: Embedder, texts: string[]): Promise<Vector[]> {
  const [made, scale] = [await embedder.embedShipped(texts.map(bare), "query"), await embedder.scale()];
  return scale ? made.map((vector) => centred(vector, scale.centres.query)) : made;
}

async function loadExamples(embedder: Embedder): Promise<Examples> {
  if (shipped().key === vectorsKey(embedder.model)) return { vectors: shippedVectors(), stretch: 1 };
  const vectors = await embeddedExamples(
    embedder,
    EXAMPLES.map(({ text }) => text),
  );
  if (!(await embedder.scale())) return { vectors, stretch: 1 };
  return { vectors, stretch: (1 - commonLikeness(shippedVectors())) / (1 - commonLikeness(vectors)) };
}

/** What failed to load is tried again. */
function oncePerModel<Value>(load: (embedder: Embedder) => Promise<Value>): typeof load {
  const byModel = new Map<string, Promise<Value>>();
  return (embedder) => {
    const { model } = embedder;
    const loading = byModel.get(model) ?? load(embedder);
    byModel.set(model, loading);
    loading.catch(() => byModel.delete(model));
    return loading;
  };
}

const examplesOf = oncePerModel(loadExamples);
const followUpsOf = oncePerModel((embedder) =>
  embeddedExamples(embedder, [...phrasings.requests.aspect, ...phrasings.followUps]),
);

/** For each kind of request, the message's cosine to the nearest of its example phrasings. */
export async function likenessByKind(embedder: Embedder, message: string): Promise<Map<RequestKind, number>> {
  const [{ vectors, stretch }, vector] = [await examplesOf(embedder), await embedPhrasing(embedder, message)];
  const likeness = new Map<RequestKind, number>();
  EXAMPLES.forEach(({ kind }, i) =>
    likeness.set(kind, Math.max(likeness.get(kind) ?? -1, dot(vector, vectors[i] as Vector))),
  );
  if (stretch !== 1) for (const [kind, cosine] of likeness) likeness.set(kind, 1 - (1 - cosine) * stretch);
  return likeness;
}

/** The message's cosine to the nearest question that has no subject of its own, such as "how long does it take?". */
export async function likenessToFollowUps(embedder: Embedder, message: string): Promise<number> {
  const examples = await followUpsOf(embedder);
  const vector = await embedPhrasing(embedder, message);
  return highest(examples.map((example) => dot(vector, example))) ?? 0;
}
