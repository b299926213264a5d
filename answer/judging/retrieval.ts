import { lacksVectors, type Store } from "../../index/store/store.ts";
import type { Embedder } from "../../models/embedding/embedder.ts";
import type { Query } from "../../search/query.ts";
import type { RankedThread, Ranker, Ranking } from "../../search/ranker.ts";
import { quotablePostsOf } from "../quoting/quotable-posts.ts";
import { missingWords, oddsOf, type Verdict, verdictOf } from "./judge.ts";
import { pairingOf, pairingSignals, weighedFor } from "./other-languages.ts";
import { type Observation, observe } from "./signals.ts";

const THREADS = 8;
/** How far an answered thread may rank behind an unanswered one, and still stand in for it. */
const STAND_IN_GAP = 0.1;
/** About how far the estimated score of a thread that lacks vectors may be off. */
const ESTIMATE_ERROR = 0.05;

export interface Retrieval {
  store: Store;
  ranker: Ranker;
  embedder: Embedder;
  /** From 0 to 1. More of it refuses more, and is sure less often. */
  caution: number;
  /** Whether documents are still being read or embedded. */
  isIngesting?(): Promise<boolean>;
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
  /** Nothing was found, but documents are still being read. */
  isEarly?: boolean;
}

function threadToJudge(threads: RankedThread[]): RankedThread | undefined {
  const [first] = threads;
  return (
    first &&
    (threads.find((one) => first.score - one.score <= STAND_IN_GAP && quotablePostsOf(one).length > 0) ??
      first)
  );
}

/** The threads after the judged one, less its own other versions. One whose score is an estimate gets the benefit of the doubt. */
function rivalsOf(thread: RankedThread, threads: RankedThread[]): RankedThread[] {
  return threads
    .slice(threads.indexOf(thread) + 1)
    .filter(({ edition }) => !edition || edition.page !== thread.edition?.page)
    .map((one) =>
      lacksVectors(one.match.stored)
        ? { ...one, score: Math.min(thread.score, one.score + ESTIMATE_ERROR) }
        : one,
    )
    .sort((a, b) => b.score - a.score);
}

/** A verdict that rests on an estimate is taken down a step, and a search by keyword alone gives no sure one. */
function allowingForStage(verdict: Verdict, { match }: RankedThread, isByKeyword: boolean): Verdict {
  if (lacksVectors(match.stored)) return verdict === "sure" ? "unsure" : "not found";
  return isByKeyword && verdict === "sure" ? "unsure" : verdict;
}

/** All that comes before the verdict. Training calls it too. `nearest` is undefined if no thread was found. */
export async function examine(
  { ranker, embedder }: Pick<Retrieval, "ranker" | "embedder">,
  text: string,
  scope: Scope = {},
): Promise<Ranking & { nearest?: { thread: RankedThread; observation: Observation } }> {
  const ranking = await ranker.rank(text, { ...scope, count: THREADS, leader: threadToJudge });
  const thread = threadToJudge(ranking.threads);
  if (!thread) return ranking;
  const observation = await observe(embedder, ranking.query, thread, rivalsOf(thread, ranking.threads));
  return { ...ranking, nearest: { thread, observation } };
}

export async function retrieve(retrieval: Retrieval, text: string, scope?: Scope): Promise<Finding> {
  const { query, threads, isByKeyword, nearest } = await examine(retrieval, text, scope);
  if (!nearest)
    return {
      query,
      threads,
      odds: -Infinity,
      verdict: "not found",
      missing: [],
      isEarly: await retrieval.isIngesting?.(),
    };
  const { thread, observation } = nearest;
  const pairing = await pairingOf(retrieval.store, retrieval.embedder.model, query, thread);
  const { odds, thresholds } = pairing
    ? weighedFor(pairing, pairingSignals(observation, thread))
    : { odds: oddsOf(observation), thresholds: undefined };
  const verdict = allowingForStage(verdictOf(odds, retrieval.caution, thresholds), thread, isByKeyword);
  // A thread in another language lacks every word, whatever it says.
  const lacked = observation.missing.filter(({ term }) => pairing !== "across" || term.kind === "symbol");
  const best = verdict === "not found" ? undefined : thread;
  const isEarly = !best && (await retrieval.isIngesting?.());
  return {
    query,
    threads,
    best,
    odds,
    verdict,
    isEarly,
    missing: missingWords(query, lacked),
  };
}
