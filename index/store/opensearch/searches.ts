import { prefixOf } from "../../../text/prefixes.ts";
import { oneEditAway } from "../../../text/spelling.ts";
import type { CandidateQuery, StoredThread, TermStatistics } from "../store.ts";
import { quantized } from "./entries.ts";
import type { Found, RemoteIndex } from "./remote-index.ts";
import { vectorField } from "./schema.ts";
import { UNSETTLED_HEADS, type Visibility, visibleThreads } from "./visibility.ts";

/** How many threads the walk of the graph keeps in view, for each one that is wanted. */
const BREADTH = 4;
/** Scores a prefix by BM25 as one term, from this many of its forms. With 48 terms, that keeps within 1,024 clauses. */
const SCORED_PREFIX = "top_terms_blended_freqs_20";
const SUGGESTIONS = 20;
/** The index cannot list the terms under a prefix, so they are counted in this many threads that have one. */
export const COMPLETING_THREADS = 20;
const COUNTED_NEIGHBOURS = 10_000;

export type Buckets = { buckets: { key: string; doc_count: number }[] };
export type Sums<Name extends string> = Record<Name, { value: number }>;

export const LIVE_HEADS = { exists: { field: "live.source" } };

export function sumsOf(...fields: string[]): object {
  return Object.fromEntries(fields.map((name) => [name, { sum: { field: `live.${name}` } }]));
}

function withTerm(term: string, rewrite = "constant_score"): object {
  const value = prefixOf(term);
  return value ? { prefix: { terms: { value, rewrite } } } : { term: { terms: term } };
}

export function candidateSearches(
  { vector, terms, tags, limit }: CandidateQuery,
  hidden: string[],
): object[] {
  const tagged = tags.length > 0 ? [{ terms: { tags } }] : [];
  // Inside the k-NN query, a filter applies during the walk, so a rare tag still gives its nearest threads.
  const filter = tags.length + hidden.length > 0 ? visibleThreads(hidden, ...tagged) : undefined;
  const nearest = {
    vector: quantized(vector),
    k: limit,
    method_parameters: { ef_search: limit * BREADTH },
    filter,
    ignore_unmapped: true,
  };
  const knn = { [`passages.${vectorField(vector.length)}`]: nearest };
  const should = terms.map((term) => withTerm(term, SCORED_PREFIX));
  return [
    { nested: { path: "passages", score_mode: "max", ignore_unmapped: true, query: { knn } } },
    ...(terms.length > 0 ? [{ bool: { should, minimum_should_match: 1, filter } }] : []),
  ].map((query) => ({ query, size: limit }));
}

/** Counts every version and the hidden ones apart, since one of those may have been committed by now. */
function countSearch(query: object, hidden: string[], most: true | number = true): object {
  const versions = { terms: { field: "version", include: hidden, size: hidden.length } };
  return { query, size: 0, track_total_hits: most, aggs: hidden.length > 0 ? { versions } : undefined };
}

function correctionSearch(term: string, hidden: string[]): object {
  const suggester = {
    field: "terms",
    max_edits: 1,
    prefix_length: 1,
    min_word_length: 2,
    accuracy: 0,
    sort: "frequency",
    size: SUGGESTIONS,
    // The other modes decide shard by shard.
    suggest_mode: "always",
    max_term_freq: COUNTED_NEIGHBOURS,
  };
  return {
    ...countSearch({ terms: { terms: oneEditAway(term) } }, hidden, COUNTED_NEIGHBOURS),
    suggest: { meant: { text: term, term: suggester } },
  };
}

function commonestNeighbour(term: string, { suggest }: Found): { text: string; freq: number } | undefined {
  const slips = new Set(oneEditAway(term));
  return suggest?.meant?.[0]?.options
    .filter(({ text }) => slips.has(text))
    .sort((a, b) => b.freq - a.freq || (a.text < b.text ? -1 : 1))[0];
}

/** One round trip, which also tells the search that follows which versions to pass over. */
export async function termStatistics(
  { index, visibility }: { index: RemoteIndex; visibility: Visibility },
  terms: string[],
  correctable: string[],
): Promise<TermStatistics> {
  const wasHidden = visibility.hidden();
  const [unsettled, sizes, stored, ...replies] = await index.search([
    UNSETTLED_HEADS,
    { query: LIVE_HEADS, size: 0, aggs: sumsOf("threads", "length") },
    countSearch({ term: { kind: "thread" } }, wasHidden),
    ...terms.map((term) => countSearch(withTerm(term), wasHidden)),
    ...correctable.map((term) => correctionSearch(term, wasHidden)),
  ]);
  visibility.learn(unsettled as Found);
  const hidden = new Set(visibility.hidden());
  const sums = sizes?.aggregations as Sums<"threads" | "length"> | undefined;
  // The heads count each section of an article, so their sum is only a bound.
  const threads = liveCount(stored as Found, sums?.threads.value ?? 0);

  function liveCount(reply: Found, most = threads): number {
    const { hits, aggregations } = reply as Found<unknown, { versions?: Buckets }>;
    if (hits.total?.relation === "gte") return most;
    const stillHidden = aggregations?.versions?.buckets.filter(({ key }) => hidden.has(key)) ?? [];
    const count = stillHidden.reduce((rest, bucket) => rest - bucket.doc_count, hits.total?.value ?? 0);
    return Math.min(count, most);
  }

  const counts = new Map(
    terms.map((term, i) => [term, liveCount(replies[i] as Found)] as const).filter(([, count]) => count > 0),
  );
  const corrections = new Map<string, string>();
  const unknown = new Set(correctable.filter((term) => !counts.has(term)));
  correctable.forEach((term, i) => {
    const reply = replies[terms.length + i] as Found;
    const meant = unknown.has(term) ? commonestNeighbour(term, reply) : undefined;
    // The suggester also counts deleted threads, until their segments are merged.
    const count = Math.min(meant?.freq ?? 0, liveCount(reply));
    if (!meant || count === 0) return;
    corrections.set(term, meant.text);
    if (!counts.has(meant.text)) counts.set(meant.text, count);
  });
  return { threads, meanLength: (sums?.length.value ?? 0) / (threads || 1), counts, corrections };
}

export function commonestCompletion(threads: StoredThread[], prefix: string): string | undefined {
  const counts = new Map<string, number>();
  for (const { terms } of threads) {
    for (const term of new Set([terms.title, ...terms.posts].join(" ").split(" ")))
      if (term.startsWith(prefix)) counts.set(term, (counts.get(term) ?? 0) + 1);
  }
  return [...counts].sort(([a, m], [b, n]) => n - m || (a < b ? -1 : 1))[0]?.[0];
}
