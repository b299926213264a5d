import { percentile } from "../../core/maths.ts";
import type { Store } from "../../index/store/store.ts";
import { hitsOf, type Ranker } from "../../search/ranker.ts";
import { loadAnswerKey } from "../scoring/answer-key.ts";
import { judgeRanking } from "../scoring/ranking-scores.ts";
import type { Question } from "../sets/questions.ts";

const THREADS = 10;

export interface SearchScores {
  questions: number;
  ndcgAt10: number;
  medianMs: number;
  p95Ms: number;
}

/**
 * Scores and times searches of the default size. `quoth eval` asks for 100 hits, and so for a candidate list that
 * would hold all of a small set, whatever the store's searches found.
 */
export async function scoreSearches(
  { store, ranker }: { store: Store; ranker: Ranker },
  all: Question[],
): Promise<SearchScores> {
  const questions = all.filter(({ relevant, after }) => relevant.length > 0 && after === undefined);
  const key = await loadAnswerKey(store, questions, console.error);
  const times: number[] = [];
  let gain = 0;
  for (const asked of questions) {
    const started = performance.now();
    const { threads } = await ranker.rank(asked.question, { count: THREADS });
    const hits = threads.flatMap(hitsOf).sort((a, b) => b.score - a.score);
    times.push(performance.now() - started);
    gain += judgeRanking(key.answersOf(asked), hits).scores.ndcgAt10 ?? 0;
  }
  return {
    questions: questions.length,
    ndcgAt10: gain / questions.length,
    medianMs: Math.round(percentile(times, 0.5)),
    p95Ms: Math.round(percentile(times, 0.95)),
  };
}
