import { highest, sum, weighted } from "../../core/maths.ts";
import { coverage, weightOf } from "../../search/matching.ts";
import { type Query, type QueryTerm, idfOf } from "../../search/query.ts";
import type { RankedThread } from "../../search/ranker.ts";
import { totalIdf } from "../../search/thread-signals.ts";

export interface ConfidenceSignals {
  bias: number;
  /** Cosines of the question and the thread's nearest passage, and its mean. */
  bestView: number;
  whole: number;
  /** The share of the question's terms that stand in the thread, and in its best post: the mean of the two. */
  coverage: number;
  /** The share of the question that is names or symbols which the thread lacks. */
  missingNames: number;
  /** How far the thread is ahead of the next few. */
  lead: number;
  /** The more threads there are, the nearer one of them is by chance. */
  storeSize: number;
}

/**
 * Learned by `training/refusal.ts`: see docs/results.md. Its questions are titles, whose capitals
 * mark no names, so `missingNames` was set on the samples' questions.
 */
export const CONFIDENCE_WEIGHTS: ConfidenceSignals = {
  bias: -4.44,
  bestView: 3.18,
  whole: 3.07,
  coverage: 2.19,
  missingNames: -2.5,
  lead: 4.82,
  storeSize: -0.4,
};

/** A question that is mostly a rare symbol which the thread holds is found, however low the cosine. */
const EXACT_ENOUGH = 0.55;
const RIVALS = 4;
/** A message of this many terms is pasted output. Most of its names are the asker's own, and no thread has them. */
const PASTED_TERMS = 16;
/** What each rare symbol or phrase that it shares with the thread adds to the log odds, up to a limit. */
const SHARED = { each: 0.8, most: 3 };

const ERROR_CODE =
  /\b(?:[Ee]rror|ERROR|[Cc]ode|[Ss]tatus|HTTP)[ :#]{1,3}(\w{0,4}-?\d{3,10})\b|\b([A-Z]{1,4}-?\d{4,6})\b/g;

/** Symbols, and words with a capital that is not owed to the start of a sentence or to title case. */
export function namesIn({ text, terms }: Query): QueryTerm[] {
  const capitalised = text.match(/(?<=[^.?!:\s] )\p{Lu}[\p{L}+#]*/gu) ?? [];
  const hasLowerCase = /(?:^|\s)\p{Ll}{4}/u.test(text) || capitalised.length <= 1;
  return terms.filter(
    ({ kind, written }) =>
      kind === "symbol" || (kind === "word" && hasLowerCase && capitalised.some((word) => word === written)),
  );
}

export function confidenceSignals(
  query: Query,
  thread: RankedThread,
  others: RankedThread[],
): ConfidenceSignals {
  const { signals, match, score } = thread;
  const missing = (query.terms.length >= PASTED_TERMS ? [] : namesIn(query)).filter(
    (term) => !match.whole.counts[query.terms.indexOf(term)],
  );
  const rivals = others.slice(0, RIVALS);
  return {
    bias: 1,
    bestView: signals.bestView,
    whole: signals.whole,
    coverage: (signals.coverage + (highest(match.posts.map((post) => coverage(query, post))) ?? 0)) / 2,
    missingNames: sum(missing.map(weightOf)) / (sum(query.terms.map(weightOf)) || 1),
    // In a store of a few threads, or among copies, being ahead or not says little.
    lead: rivals.length < RIVALS ? 0.1 : Math.min(0.3, score - (rivals.at(-1) as RankedThread).score),
    storeSize: Math.log10(Math.max(query.threads, 50) / 50),
  };
}

function sharedOutput(query: Query, { match }: RankedThread): number {
  if (query.terms.length < PASTED_TERMS) return 0;
  const rarest = idfOf(1, query.threads);
  const symbols = query.terms.filter(({ kind }, i) => kind === "symbol" && match.whole.counts[i]);
  const rare = [...symbols, ...match.pairs].filter(({ idf }) => idf >= rarest * 0.7);
  return Math.min(SHARED.most, (SHARED.each * totalIdf(rare)) / rarest);
}

function errorCodes(text: string): string[] {
  return [...text.matchAll(ERROR_CODE)].map(([, named, lettered]) => (named ?? lettered ?? "").toLowerCase());
}

/** A thread about error E4012 reads just like a question about E4013, and does not answer it. */
function isAboutOtherCode({ text }: Query, { match }: RankedThread): boolean {
  const { title, posts } = match.stored.thread;
  const shape = (code: string): string => code.replace(/\d/g, "0");
  const [asked, titled] = [errorCodes(text), errorCodes(title).map(shape)];
  if (!asked.some((code) => titled.includes(shape(code)))) return false;
  const whole = [title, ...posts.map((post) => post.text)].join("\n").toLowerCase();
  return !asked.some((code) => whole.includes(code));
}

/** The log odds that this thread answers the question. From 0 on, it is taken to. */
export function confidence(query: Query, thread: RankedThread, others: RankedThread[]): number {
  const odds =
    weighted(CONFIDENCE_WEIGHTS, confidenceSignals(query, thread, others)) + sharedOutput(query, thread);
  if (isAboutOtherCode(query, thread)) return Math.min(odds, -1);
  return thread.signals.exact >= EXACT_ENOUGH ? Math.max(odds, 1) : odds;
}
