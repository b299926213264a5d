import type { Query } from "../../search/query.ts";
import type { RankedThread, Ranker } from "../../search/ranker.ts";
import { quotablePostsOf } from "../quoting/quotable-posts.ts";
import { confidence } from "./confidence.ts";

const THREADS = 8;
/** How far an answered thread may rank behind an unanswered one, and still stand in for it. */
const STAND_IN_GAP = 0.1;

/** What the store has for one query. */
export interface Finding {
  query: Query;
  /** Best first. */
  threads: RankedThread[];
  /** The thread that answers it, if one does. */
  best?: RankedThread;
  /** Log odds that the nearest thread is on the query's subject. */
  confidence: number;
}

export async function retrieve(ranker: Ranker, text: string, tags?: string[]): Promise<Finding> {
  const { query, threads } = await ranker.rank(text, { count: THREADS, tags });
  const oddsOf = (thread: RankedThread): number =>
    confidence(query, thread, threads.slice(threads.indexOf(thread) + 1));
  const [nearest] = threads;
  if (!nearest) return { query, threads, confidence: -Infinity };
  const answered = threads.find(
    (thread) => nearest.score - thread.score <= STAND_IN_GAP && quotablePostsOf(thread).length > 0,
  );
  return {
    query,
    threads,
    best: answered && oddsOf(answered) >= 0 ? answered : undefined,
    confidence: oddsOf(nearest),
  };
}
