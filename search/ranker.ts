import { QuothError } from "../core/errors.ts";
import { lacksVectors, type Store, type StoredThread } from "../index/store/store.ts";
import type { Embedder } from "../models/embedding/embedder.ts";
import { centred, type Scale } from "../models/embedding/scale.ts";
import { modelLabel } from "../models/model-files.ts";
import { createCopyFinder } from "./copies.ts";
import { type Hit, toHit } from "./hit.ts";
import { matchThread, type ThreadMatch } from "./matching.ts";
import { embeddedNow, withEstimates } from "./missing-vectors.ts";
import { type RankedPost, rankPosts } from "./post-ranking.ts";
import { keywordsOf, parseQuery, type Query } from "./query.ts";
import { threadScore, type ThreadSignals, threadSignals } from "./thread-signals.ts";

/** From each of the two searches. */
const CANDIDATES = 30;
/** What each further post of a thread loses, so that one long thread does not fill the list. */
const REPEAT_COST = 0.05;
/** During an ingest, how many threads one question may have embedded on the spot. */
const FINISHED_NOW = 3;
/**
 * Estimated scores spread less than real ones, and so reach the top less often. With this added, the unfinished half
 * of a store takes half of the first three places, and not 44%.
 */
const ESTIMATE_BONUS = 0.02;

export interface RankedThread {
  match: ThreadMatch;
  signals: ThreadSignals;
  score: number;
  /** Best first, and never empty. */
  posts: RankedPost[];
}

export interface Ranking {
  query: Query;
  /** Best first. */
  threads: RankedThread[];
  /** Some threads had no vector at all, so one that is near in meaning but not in words may have been missed. */
  isByKeyword: boolean;
}

export interface RankOptions {
  count: number;
  tags?: string[];
  /** Picks the thread that the caller will rely on. If that lacks vectors, they are made now, and all is ranked again. */
  leader?(threads: RankedThread[]): RankedThread | undefined;
}

export interface Ranker {
  /** Ranks enough threads to give `count` of them, where there are as many. */
  rank(text: string, options: RankOptions): Promise<Ranking>;
}

export function wrongModel(made: string, asked: string): QuothError {
  return new QuothError(
    "bad_store",
    `The store's vectors were made with ${modelLabel(made)}, not ${modelLabel(asked)}. Use that model, or run quoth reembed --model with the new one.`,
  );
}

function isBare(stored: StoredThread): boolean {
  return lacksVectors(stored) && stored.passages.length === 0;
}

function onScale(stored: StoredThread, scale: Scale | undefined): StoredThread {
  if (!scale) return stored;
  const passages = stored.passages.map((one) => ({
    ...one,
    vector: centred(one.vector, scale.centres.passage),
  }));
  return { ...stored, passages };
}

function inOrder(query: Query, candidates: StoredThread[], count: number, bonus = 0): RankedThread[] {
  const matches = candidates.map((stored) => matchThread(query, stored));
  const scored = threadSignals(query, matches).map((measured, i) => {
    const match = matches[i] as ThreadMatch;
    const signals = withEstimates(match, measured);
    return { match, signals, score: threadScore(signals, query) + (lacksVectors(match.stored) ? bonus : 0) };
  });
  scored.sort(
    ({ score: a, match: { stored: x } }, { score: b, match: { stored: y } }) =>
      b - a || x.document.source.localeCompare(y.document.source) || x.position - y.position,
  );

  const findCopies = createCopyFinder();
  const threads: RankedThread[] = [];
  for (const one of scored) {
    if (threads.length >= count) break;
    const wasShown = findCopies(one.match.stored);
    const posts = rankPosts(query, one.match, one.signals).filter(({ post }) => !wasShown(post));
    if (posts.length > 0) threads.push({ ...one, posts });
  }
  return threads;
}

/** `onTouch` hears of the ranked threads that an ingest has yet to embed, best first. */
export function createRanker({
  store,
  embedder,
  onTouch,
}: {
  store: Store;
  embedder: Embedder;
  onTouch?(threadIds: string[]): void;
}): Ranker {
  return {
    async rank(text, { count, tags = [], leader }) {
      const query = await parseQuery(store, embedder, text);
      const candidates = await store.candidates({
        vector: query.rawVector,
        terms: keywordsOf(query),
        tags: tags.map((tag) => tag.toLowerCase()),
        limit: Math.max(CANDIDATES, count),
      });
      const foreign = candidates.find(({ document }) => document.model !== embedder.model);
      if (foreign) throw wrongModel(foreign.document.model, embedder.model);

      const scale = await embedder.scale();
      // A keyword search may find a thread before its title is embedded. Titles are short.
      let known = await Promise.all(
        candidates.map((one) => (isBare(one) ? embeddedNow(embedder, one, "title") : onScale(one, scale))),
      );
      let threads = inOrder(query, known, count, ESTIMATE_BONUS);
      const unfinished = threads.map(({ match }) => match.stored).filter(lacksVectors);
      if (unfinished.length > 0) onTouch?.(unfinished.map(({ thread }) => thread.id));

      for (let round = 0; round < FINISHED_NOW && unfinished.length > 0; round++) {
        const first = leader?.(threads)?.match.stored;
        const finished = first && lacksVectors(first) && (await embeddedNow(embedder, first, "whole"));
        if (!finished || finished === first) break;
        known = known.map((one) => (one === first ? finished : one));
        // With the bonus, one guess after another would overtake the thread that is now known.
        threads = inOrder(query, known, count);
      }
      return { query, threads, isByKeyword: candidates.some(isBare) };
    },
  };
}

/** A thread's posts as hits, best first. The first has the thread's score. */
export function hitsOf({ match, score, posts }: RankedThread): Hit[] {
  const bestFit = posts[0]?.fit ?? 0;
  return posts.map(({ post, fit }, i) =>
    toHit(match.stored, post, score - (bestFit - fit) / 2 - REPEAT_COST * i),
  );
}

export function topHits({ threads }: Ranking, k: number): Hit[] {
  return threads
    .flatMap(hitsOf)
    .sort((a, b) => b.score - a.score)
    .slice(0, k);
}
