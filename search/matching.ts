import { sum } from "../core/maths.ts";
import { memoised } from "../core/memoised.ts";
import { dot, meanDirection, type Vector } from "../core/vectors.ts";
import { holdsPair, occurrences } from "../text/prefixes.ts";
import { type StoredThread, TITLE } from "../index/store/store.ts";
import { type Query, type QueryTerm, idfOf } from "./query.ts";

/** BM25's usual constants. */
const K1 = 1.2;
const B = 0.75;

/** How a query meets one post, or a title. */
export interface FieldMatch {
  /** That of its nearest passage. Undefined if it has no text. */
  cosine: number | undefined;
  /** How often each of the query's terms stands in it. */
  counts: number[];
  /** Its number of terms. */
  length: number;
}

export interface ThreadMatch {
  stored: StoredThread;
  title: FieldMatch;
  posts: FieldMatch[];
  /** Title and posts together. The cosine is that of the mean of all their passages. */
  whole: FieldMatch;
  /** The cosine of the mean of the answers. */
  answersCosine: number | undefined;
  /** Those of the query's neighbouring words that are neighbours here too. */
  pairs: Query["pairs"];
}

function lengthOf(terms: string): number {
  let length = terms ? 1 : 0;
  for (let at = terms.indexOf(" "); at >= 0; at = terms.indexOf(" ", at + 1)) length++;
  return length;
}

/** What is the same for every query. */
const outlineOf = memoised(({ passages, terms }: StoredThread) => {
  const vectors = new Map<number, Vector[]>();
  for (const { post, vector } of passages) {
    if (!vectors.get(post)?.push(vector)) vectors.set(post, [vector]);
  }
  const answers = [...vectors]
    .filter(([post]) => post > 0)
    .map(([, own]) => (own.length > 1 ? meanDirection(own) : (own[0] as Vector)));
  const meanOf = (some: Vector[]): Vector | undefined => (some.length > 0 ? meanDirection(some) : undefined);
  const texts = [terms.title, ...terms.posts];
  return {
    vectors,
    texts,
    lengths: texts.map(lengthOf),
    wholeMean: meanOf(passages.map(({ vector }) => vector)),
    answersMean: meanOf(answers),
  };
});

export function matchThread(query: Query, stored: StoredThread): ThreadMatch {
  const { vectors, texts, lengths, wholeMean, answersMean } = outlineOf(stored);
  const [title, ...posts] = texts.map((terms, i) => ({
    cosine: vectors
      .get(i === 0 ? TITLE : i - 1)
      ?.reduce((best, vector) => Math.max(best, dot(query.vector, vector)), -1),
    counts: query.terms.map((term) => (term.threads > 0 ? occurrences(terms, term.text) : 0)),
    length: lengths[i] as number,
  })) as [FieldMatch, ...FieldMatch[]];
  const foundPairs = query.pairs.filter((pair) => texts.some((terms) => holdsPair(terms, pair)));
  return {
    stored,
    title,
    posts,
    whole: {
      cosine: wholeMean && dot(query.vector, wholeMean),
      counts: title.counts.map((count, i) => count + sum(posts.map(({ counts }) => counts[i] as number))),
      length: sum(lengths),
    },
    answersCosine: answersMean && dot(query.vector, answersMean),
    pairs: foundPairs,
  };
}

/** A piece of a symbol says less than a word that was typed by itself. */
export function weightOf(term: QueryTerm): number {
  return term.idf * (term.kind === "part" ? 0.5 : 1);
}

export function bm25(query: Query, { counts, length }: FieldMatch, meanLength: number): number {
  const damping = K1 * (1 - B + (B * length) / (meanLength || 1));
  return sum(
    query.terms.map(
      (term, i) => (weightOf(term) * (counts[i] as number) * (K1 + 1)) / ((counts[i] as number) + damping),
    ),
  );
}

/** The share of the query's terms, by weight, that stand in the field. */
export function coverage(query: Query, { counts }: Pick<FieldMatch, "counts">): number {
  return (
    sum(query.terms.map((term, i) => (counts[i] ? weightOf(term) : 0))) /
    (sum(query.terms.map(weightOf)) || 1)
  );
}

/**
 * From 0 to 1: how much of the query is symbols that stand in the field exactly, and how rare they are.
 */
export function exactness(query: Query, { counts }: Pick<FieldMatch, "counts">): number {
  const whole = query.terms.filter((term) => term.kind !== "part");
  const found = query.terms.filter((term, i) => counts[i] && term.kind === "symbol");

  const share = sum(found.map(({ idf }) => idf)) / (sum(whole.map(({ idf }) => idf)) || 1);
  return share * Math.min(1, (found[0]?.idf ?? 0) / idfOf(1, query.threads));
}
