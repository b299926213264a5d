import { sigmoid, weighted } from "../../core/maths.ts";
import { dot, type Vector } from "../../core/vectors.ts";
import { lazyWeights } from "../../models/weights.ts";

/** The start of a long sentence is enough to judge it by. */
export const EMBEDDED_CHARACTERS = 320;

export interface SentenceInPost {
  plain: string;
  vector: Vector;
  /** Among the post's sentences, from 0. */
  position: number;
  sentences: number;
  isItem: boolean;
  hasCode: boolean;
}

export type SentenceSignals = Record<
  | "bias"
  | "first"
  | "early"
  | "alone"
  | "length"
  | "brief"
  | "asks"
  | "introduces"
  | "item"
  | "code"
  | "likeness",
  number
>;

export interface KeySentenceModel {
  /** The embedding model that `vector` is for. */
  model: string;
  signals: SentenceSignals;
  vector: number[];
  /** For any other embedding model. */
  withoutVector: SentenceSignals;
}

export function sentenceSignals(sentence: SentenceInPost, question: Vector): SentenceSignals {
  const { plain, position, sentences } = sentence;
  const words = plain.split(" ").length;
  return {
    bias: 1,
    first: Number(position === 0),
    early: 1 / Math.sqrt(1 + position),
    alone: 1 / Math.sqrt(sentences),
    length: Math.log(Math.min(words, 40)) / 3,
    brief: Number(words < 5),
    asks: Number(plain.endsWith("?")),
    introduces: Number(plain.endsWith(":")),
    item: Number(sentence.isItem),
    code: Number(sentence.hasCode),
    likeness: dot(sentence.vector, question),
  };
}

const weights = lazyWeights<KeySentenceModel>("key-sentences");

/** How likely people are to mark this sentence as one that carries its answer's point. */
export function keyProbability(sentence: SentenceInPost, question: Vector, embeddingModel: string): number {
  const learned = weights();
  const signals = sentenceSignals(sentence, question);
  const logit =
    embeddingModel === learned.model
      ? weighted(learned.signals, signals) + dot(new Float32Array(learned.vector), sentence.vector)
      : weighted(learned.withoutVector, signals);
  return sigmoid(logit);
}
