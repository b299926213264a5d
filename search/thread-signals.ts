import { bm25, coverage, exactness, sum, type ThreadMatch } from "./matching.ts";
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

export function highest(values: (number | undefined)[]): number | undefined {
  return values.reduce(
    (best, value) => (value !== undefined && (best === undefined || value > best) ? value : best),
    undefined,
  );
}

export function rarityOfAll(terms: { rarity: number }[]): number {
  return sum(terms.map(({ rarity }) => rarity));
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
      pairs: rarityOfAll(match.pairs) / (rarityOfAll(query.pairs) || 1),
      exact: exactness(query, match.whole),
      popularity: Math.log(answers.length || 1),
    };
  });
}
