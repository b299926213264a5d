import type { Embedder } from "../../models/embedding/embedder.ts";
import type { Query } from "../../search/query.ts";
import type { RankedThread, Ranker, Ranking } from "../../search/ranker.ts";
import { quotablePostsOf } from "../quoting/quotable-posts.ts";
import { askingPart } from "./asking-part.ts";
import { missingWords, oddsOf, type Verdict, verdictOf } from "./judge.ts";
import { type Observation, observe } from "./signals.ts";

const THREADS = 8;
/** How far an answered thread may rank behind an unanswered one, and still stand in for it. */
const STAND_IN_GAP = 0.1;

export interface Retrieval {
  ranker: Ranker;
  embedder: Embedder;
  /** From 0 to 1. More of it refuses more, and is sure less often. */
  caution: number;
}

export interface Scope {
  /** Only threads with one of these. */
  tags?: string[];
  /** No part of the text may stand in for it. */
  isWhole?: boolean;
}

/** What the store has for one query. */
export interface Finding {
  query: Query;
  /** Best first. */
  threads: RankedThread[];
  /** The thread that was judged, unless the verdict is "not found". It may have no answer. */
  best?: RankedThread;
  /** The log odds that the judged thread is what was asked for. */
  odds: number;
  verdict: Verdict;
  missing: string[];
}

/** Ranks a message, or the question at its end if that finds a nearer thread than its whole story does. */
async function rankMessage(ranker: Ranker, text: string, { tags, isWhole }: Scope): Promise<Ranking> {
  const whole = await ranker.rank(text, { count: THREADS, tags });
  const part = isWhole ? undefined : askingPart(text);
  const asked = part === undefined ? whole : await ranker.rank(part, { count: THREADS, tags });
  return (asked.threads[0]?.score ?? 0) > (whole.threads[0]?.score ?? 0) ? asked : whole;
}

/** All that comes before the verdict. Training calls it too. `nearest` is undefined if no thread was found. */
export async function examine(
  { ranker, embedder }: Omit<Retrieval, "caution">,
  text: string,
  scope: Scope = {},
): Promise<Ranking & { nearest?: { thread: RankedThread; observation: Observation } }> {
  const { query, threads } = await rankMessage(ranker, text, scope);
  const [first] = threads;
  if (!first) return { query, threads };
  const thread =
    threads.find((one) => first.score - one.score <= STAND_IN_GAP && quotablePostsOf(one).length > 0) ??
    first;
  const observation = await observe(embedder, query, thread, threads.slice(threads.indexOf(thread) + 1));
  return { query, threads, nearest: { thread, observation } };
}

export async function retrieve(retrieval: Retrieval, text: string, scope?: Scope): Promise<Finding> {
  const { query, threads, nearest } = await examine(retrieval, text, scope);
  if (!nearest) return { query, threads, odds: -Infinity, verdict: "not found", missing: [] };
  const odds = oddsOf(nearest.observation);
  const verdict = verdictOf(odds, retrieval.caution);
  const best = verdict === "not found" ? undefined : nearest.thread;
  return { query, threads, best, odds, verdict, missing: missingWords(query, nearest.observation.missing) };
}
