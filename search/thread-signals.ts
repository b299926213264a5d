import { highest, sum, weighted } from "../core/maths.ts";
import { sharedHeadings } from "../core/thread.ts";
import { dot } from "../core/vectors.ts";
import { termString } from "../text/terms.ts";
import type { Fitted } from "../models/model-names.ts";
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
  /** The same, as far as it rests on a small part of the query. Its weight takes back what those two gave. */
  thinKeywords: number;
  /** Shares of the query's terms. */
  coverage: number;
  titleCoverage: number;
  pairs: number;
  exact: number;
  /** It stands under a version's number, as in a changelog. It names many things, and explains none. */
  releaseNote: number;
  /** The logarithm of its number of answers: people ask most often what many have answered. */
  popularity: number;
}

/** The training sets have too few symbols and changelogs to learn these from. `exact` is set where a rare symbol outranks any lookalike. */
export const SET_WEIGHTS = { exact: 0.4, releaseNote: -0.06 };
/** A thread that has less of the query than this may share just one rare word with it. */
const THIN_COVERAGE = 0.4;
/** Until an ingest has embedded a thread, its share of the words stands in for its cosines. */
const COSINE_OF_ALL_WORDS = 0.6;
const RELEASE = /^(?:[\w@/-]+ )?\[?v?\d+\.\d+(?:\.\d+\S*(?:$| [-–—(/])|\]?(?:$| [-–—(]))/i;
const learned = lazyWeights<Record<Fitted, Omit<ThreadSignals, keyof typeof SET_WEIGHTS>>>("ranking");

/** Not `pairs`, which a page also earns by linking to the right one by its title. */
const KEYWORD_SIGNALS = ["keywords", "postKeywords", "thinKeywords", "coverage", "titleCoverage"] as const;
/** A title of this many terms that stands in an answer word for word was taken from there. */
const BORROWED_TITLE_TERMS = 5;

export function threadScore(signals: ThreadSignals, { keywordWeight, fitted }: Query): number {
  const weights = learned()[fitted];
  const keywords = sum(KEYWORD_SIGNALS.map((name) => weights[name] * signals[name]));
  return weighted(weights, signals) + weighted(SET_WEIGHTS, signals) + (keywordWeight - 1) * keywords;
}

/** Where nobody asked anything, and the title is only a sentence of the page, its opening says best what it is about. */
function openingCosine(
  { vector }: Query,
  { stored: { thread, terms, passages } }: ThreadMatch,
): number | undefined {
  if (thread.posts[0]?.text) return undefined;
  // A long one was cut short.
  const title = termString(thread.title).split(" ").slice(0, -1);
  const isBorrowed = title.length >= BORROWED_TITLE_TERMS && terms.posts[1]?.includes(title.join(" "));
  const opening = isBorrowed && passages.find(({ post }) => post === 1);
  return opening ? dot(vector, opening.vector) : undefined;
}

function totalIdf(terms: { idf: number }[]): number {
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
    const [opening, ...answers] = match.posts;
    const answered = highest(answers.map(({ cosine }) => cosine));
    const covered = coverage(query, match.whole);
    const title = match.title.cosine ?? opening?.cosine ?? answered ?? COSINE_OF_ALL_WORDS * covered;
    const { section, posts } = match.stored.thread;
    // An article's nearest section stands in for a question, and its other sections count against it only by half.
    const nearest = section && posts[1]?.headings ? answered : undefined;
    const towardNearest = (mean: number): number => (mean + Math.max(mean, nearest ?? mean)) / 2;
    const question = opening?.cosine ?? nearest ?? openingCosine(query, match) ?? title;
    const bestAnswer = answered ?? question;
    const [keywords, postKeywords] = [
      (wholeScores[i] as number) / bestWhole,
      (postScores[i] as number) / bestPost,
    ];
    return {
      title,
      question,
      bestAnswer,
      meanAnswer: towardNearest(match.answersCosine ?? question),
      bestView: Math.max(title, question, bestAnswer),
      whole: towardNearest(match.whole.cosine ?? title),
      keywords,
      postKeywords,
      thinKeywords: ((keywords + postKeywords) / 2) * Math.max(0, 1 - covered / THIN_COVERAGE),
      coverage: covered,
      titleCoverage: coverage(query, match.title),
      pairs: totalIdf(match.pairs) / (totalIdf(query.pairs) || 1),
      exact: exactness(query, match.whole),
      releaseNote: Number(sharedHeadings(posts).some((heading) => RELEASE.test(heading))),
      popularity: section ? 0 : Math.log(answers.length || 1),
    };
  });
}
