import { ENGLISH } from "../core/language.ts";
import type { Vector } from "../core/vectors.ts";
import { languagesOf } from "../ingest/pipeline/languages.ts";
import { type Term, termsOf } from "../text/terms.ts";
import type { Store } from "../index/store/store.ts";
import { type Embedder, embedQuestion, wordCounter } from "../models/embedding/embedder.ts";
import { type Fitted, fittedFor, isForEnglish } from "../models/model-names.ts";
import { inLanguage } from "../text/foreign-terms.ts";
import { languageOfText } from "./text-language.ts";
import type { Pair } from "../text/prefixes.ts";
import { subjectTerms } from "../text/stop-words.ts";
import { compoundsOf, withCompounds } from "./compounds.ts";
import { lookUp } from "./typos.ts";

/** A pasted stack trace has thousands of terms. These many are looked up, and the rarest of those are scored. */
const LOOKED_UP_TERMS = 400;
const SCORED_TERMS = 48;
/** The keyword search takes the rarest terms until they stand in this many threads in all, which bounds its time. */
const KEYWORD_BUDGET = 6000;
/** "Sort list" matches "sort a list". Words that are further apart than the most are no phrase. */
const PAIR_REACH = { least: 2, most: 4 };
/** A longer query is embedded by its two ends: a trace names its error first or last. */
const EMBEDDED_CHARACTERS = 700;

/**
 * Models read other languages less well than English, so shared words count for more there. Across two languages they
 * are mostly chance, and so rare that they would count most. Values near these did as well on one help site.
 */
const KEYWORD_WEIGHTS = { english: 1, other: 2, across: 0.5 };

export interface QueryTerm extends Term {
  /** In how many threads it stands. */
  threads: number;
  /** BM25's inverse document frequency. */
  idf: number;
}

export interface Query {
  /** As it was asked, with typos mended. */
  text: string;
  /** On the common scale, and as the model made it. */
  vector: Vector;
  rawVector: Vector;
  /** Which weights suit its cosines. */
  fitted: Fitted;
  /** Its ISO 639 code. */
  language: string;
  /** What shared words count for, against an English question's. */
  keywordWeight: number;
  /** The terms that carry the subject, rarest first. */
  terms: QueryTerm[];
  /** Its neighbouring words. */
  pairs: (Pair & { idf: number })[];
  threads: number;
  meanLength: number;
}

export function idfOf(threadsWithTerm: number, threads: number): number {
  return Math.log(1 + (threads - threadsWithTerm + 0.5) / (threadsWithTerm + 0.5));
}

function bothEnds<T extends string | Term[]>(items: T, most: number): T[] {
  return (items.length > most ? [items.slice(0, most / 2), items.slice(-most / 2)] : [items]) as T[];
}

/** Each word with the next. They may stand as far apart in a text as they do in the question, so that a phrase matches itself. */
export function pairsOf(question: string, words: Pick<QueryTerm, "text" | "idf">[]): Query["pairs"] {
  const all = termsOf(question).map(({ text }) => text);
  return words.slice(1).flatMap((second, i) => {
    const first = words[i]!;
    const from = all.indexOf(first.text);
    // In another language the terms are stems, which stand for their words.
    const distance = from < 0 ? 1 : all.indexOf(second.text, from) - from;
    const reach = Math.max(distance, PAIR_REACH.least);
    return distance > 0 && reach <= PAIR_REACH.most
      ? { first: first.text, second: second.text, reach, idf: Math.min(first.idf, second.idf) }
      : [];
  });
}

export async function parseQuery(store: Store, embedder: Embedder, asked: string): Promise<Query> {
  const language = await languageOfText(store, embedder.model, asked);
  const isEnglish = language === ENGLISH;
  const subject = isEnglish ? subjectTerms(asked) : inLanguage(language, asked, subjectTerms(asked));
  const small = (): Term[] => termsOf(asked).map((term) => (isEnglish ? term : { ...term, kind: "part" }));
  const typed = bothEnds(subject.length > 0 ? subject : small(), LOOKED_UP_TERMS).flat();
  const compounds = isEnglish ? compoundsOf(asked) : [];
  const countTokens = await wordCounter(embedder);
  const { threads, meanLength, counts, corrections, text } = await lookUp(
    store,
    countTokens,
    asked,
    typed,
    compounds.map(({ whole }) => whole.text),
  );
  const written = withCompounds(typed, compounds, counts);
  // `printf` does not look like a symbol, but it is no English word either.
  const [only] = written.length === 1 ? written : [];
  if (only && isEnglish && countTokens(only.written) > 1) only.kind = "symbol";

  const byText = new Map<string, QueryTerm>();
  for (const term of written) {
    const meant = corrections.get(term.text) ?? term.text;
    const count = counts.get(meant) ?? 0;
    // In another language a part is only a guess at what the store may have.
    if (!isEnglish && term.kind === "part" && (count === 0 || byText.has(meant))) continue;
    byText.set(meant, { ...term, text: meant, threads: count, idf: idfOf(count, threads) });
  }
  const inOrder = [...byText.values()];
  const rarestFirst = inOrder.toSorted((a, b) => a.threads - b.threads);
  const known = rarestFirst.filter((term) => term.threads > 0).slice(0, SCORED_TERMS);
  const unknown = rarestFirst.filter((term) => term.threads === 0).slice(0, SCORED_TERMS / 4);

  const pairs = pairsOf(
    text,
    inOrder.filter((term) => term.kind === "word" && known.includes(term)),
  );
  const held = isForEnglish(embedder.model) || unknown.length === 0 ? [] : await languagesOf(store);
  const isAcross = held.length > 0 && held.every((share) => share.language !== language);
  const vectors = await embedQuestion(
    embedder,
    bothEnds(text, EMBEDDED_CHARACTERS).join("\n").toWellFormed(),
  );
  return {
    text,
    ...vectors,
    fitted: fittedFor(embedder.model),
    language,
    keywordWeight: KEYWORD_WEIGHTS[isAcross ? "across" : isEnglish ? "english" : "other"],
    terms: [...unknown, ...known],
    pairs,
    threads,
    meanLength,
  };
}

export function keywordsOf({ terms }: Query): string[] {
  let spent = 0;
  return terms
    .filter((term) => term.threads > 0)
    .filter((term, i) => (spent += term.threads) <= KEYWORD_BUDGET || i === 0)
    .map((term) => term.text);
}
