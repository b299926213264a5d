import { weighted } from "../core/maths.ts";
import { type Extent, passagesOf } from "../index/documents/thread-passages.ts";
import { finishedHash, lacksVectors, type StoredThread } from "../index/store/store.ts";
import { type Embedder, embedText } from "../models/embedding/embedder.ts";
import { lazyWeights } from "../models/weights.ts";
import type { ThreadMatch } from "./matching.ts";
import type { ThreadSignals } from "./thread-signals.ts";

/** A thread with more passages than this would keep a question waiting for seconds. */
const MOST_PASSAGES = 48;

/** The cosines that need the vectors of posts. */
export const VIEWS = ["question", "bestAnswer", "meanAnswer", "bestView", "whole"] as const;

/** What is known of a thread that has only its title's vector. */
export type Clues = Pick<
  ThreadSignals,
  "title" | "coverage" | "titleCoverage" | "postKeywords" | "pairs" | "popularity"
> & { bias: number };

/** A thread whose title is all that was asked has it in each answer's passage too, and so is estimated apart. */
export type Shape = "withBody" | "titleOnly";
export type Estimates = Record<Shape, Record<(typeof VIEWS)[number], Clues>>;

const learned = lazyWeights<Estimates>("missing-vectors");

export function cluesOf({
  title,
  coverage,
  titleCoverage,
  postKeywords,
  pairs,
  popularity,
}: ThreadSignals): Clues {
  return { bias: 1, title, coverage, titleCoverage, postKeywords, pairs, popularity };
}

export function shapeOf({ thread }: StoredThread): Shape {
  return thread.posts[0]?.text ? "withBody" : "titleOnly";
}

/**
 * For a thread that lacks vectors, each missing cosine is replaced by what it comes to on average. So the thread ranks
 * neither above nor below finished ones for being early.
 */
export function withEstimates({ stored }: ThreadMatch, signals: ThreadSignals): ThreadSignals {
  if (!lacksVectors(stored)) return signals;
  const [weights, clues] = [learned()[shapeOf(stored)], cluesOf(signals)];
  return { ...signals, ...Object.fromEntries(VIEWS.map((view) => [view, weighted(weights[view], clues)])) };
}

/** The thread with the vectors that an ingest will give it, unless they are too many. They are not stored. */
export async function embeddedNow(
  embedder: Embedder,
  stored: StoredThread,
  extent: Extent,
): Promise<StoredThread> {
  if (stored.thread.posts.length > MOST_PASSAGES && extent === "whole") return stored;
  const texts = await passagesOf(embedder, stored.thread, extent);
  if (texts.length > MOST_PASSAGES) return stored;
  const held = new Map(stored.passages.map(({ key, vector }) => [key, vector]));
  const passages = await Promise.all(
    texts.map(async ({ post, key, text }) => ({
      post,
      key,
      vector: held.get(key) ?? (await embedText(embedder, text)),
    })),
  );
  return { ...stored, passages, hash: extent === "whole" ? finishedHash(stored.hash) : stored.hash };
}
