import { highest, sum, weighted } from "../core/maths.ts";
import { lazyWeights } from "../models/weights.ts";
import { bm25, coverage, exactness, type ThreadMatch } from "./matching.ts";
import type { Query } from "./query.ts";

export interface ThreadSignals {
  /** Cosines of the query and one view of the thread. A view that is missing takes the place of its neighbour. */
  title: number;
  question: number;
  bestAnswer: number;
  meanAnswer: number;
  bestView: number;
  whole: number;
  /** BM25 as a share of the best candidate's. */
  keywords: number;
  postKeywords: number;
  /** Shares of the query's terms. */
  coverage: number;
  titleCoverage: number;
  pairs: number;
  exact: number;
  /** The logarithm of its number of answers: people ask most often what many have answered. */
  popularity: number;
}

/** The training sets have too few symbols to learn this from, so it is set where a rare symbol outranks any lookalike. */
const EXACT_WEIGHT = 0.4;
const learned = lazyWeights<{ signals: Omit<ThreadSignals, "exact"> }>("ranking");

export function threadScore(signals: ThreadSignals): number {
  return weighted(learned().signals, signals) + EXACT_WEIGHT * signals.exact;
}

export function totalIdf(terms: { idf: number }[]): number {
  return sum(terms.map(({ idf }) => idf));
}

/** What ranking knows of each candidate. */
export function threadSignals(query: Query, matches: ThreadMatch[]): ThreadSignals[] {
  const meanPostLength =
    (query.meanLength * matches.length) / (sum(matches.map(({ posts }) => posts.length)) || 1);
  const wholeScores = matches.map(({ whole }) => bm25(query, whole, query.meanLength));
  const postScores = matches.map(
    ({ posts }) => highest(posts.map((post) => bm25(query, post, meanPostLength))) ?? 0,
  );
  const [bestWhole, bestPost] = [highest(wholeScores) || 1, highest(postScores) || 1];

  return matches.map((match, i) => {
    const [asked, ...answers] = match.posts;
    const answered = highest(answers.map(({ cosine }) => cosine));
    const title = match.title.cosine ?? asked?.cosine ?? answered ?? 0;
    const question = asked?.cosine ?? title;
    const bestAnswer = answered ?? question;
    return {
      title,
      question,
      bestAnswer,
      meanAnswer: match.answersCosine ?? question,
      bestView: Math.max(title, question, bestAnswer),
      whole: match.whole.cosine ?? 0,
      keywords: (wholeScores[i] as number) / bestWhole,
      postKeywords: (postScores[i] as number) / bestPost,
      coverage: coverage(query, match.whole),
      titleCoverage: coverage(query, match.title),
      pairs: totalIdf(match.pairs) / (totalIdf(query.pairs) || 1),
      exact: exactness(query, match.whole),
      popularity: Math.log(answers.length || 1),
    };
  });
}
