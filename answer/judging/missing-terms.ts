import { dot } from "../../core/vectors.ts";
import { holds } from "../../index/keywords/prefixes.ts";
import { oneEditAway } from "../../index/keywords/spelling.ts";
import { stem } from "../../index/keywords/terms.ts";
import { lexiconEntry } from "../../models/lexicon.ts";
import { synonymsOf } from "../../models/synonyms.ts";
import { coverage, exactness, type ThreadMatch } from "../../search/matching.ts";
import { stanceOf, takesOtherSide } from "../../search/opposites.ts";
import type { Query, QueryTerm } from "../../search/query.ts";
import { isStopWord } from "../../search/stop-words.ts";

/** Unrelated words are about this alike. */
const CHANCE_LIKENESS = 0.3;
/** A thread's first terms, in which a synonym is looked for. */
const COMPARED_TERMS = 1500;
/** How much of a thread is looked through, which bounds the time. */
export const SEARCHED_CHARACTERS = 40_000;

/** What tells whether it matters that a thread lacks one of the question's terms, or has it only in passing. */
export interface TermSignals {
  bias: number;
  /** From the lexicon, and so the same in a store of any size. */
  idf: number;
  uptake: number;
  /** How alike the nearest word of the thread is. */
  synonym: number;
  /** A dictionary has a word of the thread as its synonym. */
  listedSynonym: number;
  /** The question is the title but for this word: "sell rackets" for "lend rackets". And that, where the two are listed synonyms. */
  replaces: number;
  rewords: number;
  /** The thread has it, but neither in its title nor in the sentences with most of the question's words. And that, times its IDF. */
  inPassing: number;
  passingIdf: number;
  /**
   * How far the rest of the question is a rare symbol that the thread has, but is not about. That alone brings the
   * thread near, whatever is asked of it. And the same, of a term that it has in passing.
   */
  besideSymbol: number;
  passingBesideSymbol: number;
  isSymbol: number;
  isPart: number;
  /** The title has a code of the same shape: E4012 for E4013. */
  lookalike: number;
  /** Logarithms. One word counts less in a long question, and more if even a long thread lacks it. */
  questionLength: number;
  threadLength: number;
}

export interface MissingTerm {
  term: QueryTerm;
  signals: TermSignals;
}

/** The cosine of a term to the nearest of these. Its opposite is as near as a synonym, and is left out. */
export function nearestLikeness(term: string, others: Iterable<string>): number {
  const { vector } = lexiconEntry(term);
  let best = 0;
  for (const other of others) {
    if (other === term) return 1;
    const known = vector && lexiconEntry(other).vector;
    const likeness = known ? dot(vector, known) : 0;
    if (likeness > best && !(likeness > CHANCE_LIKENESS && takesOtherSide(stanceOf(term), stanceOf(other))))
      best = likeness;
  }
  return best;
}

/** Whether the text has the word in two pieces ("Core Foundation"), or under a prefix that keeps its sense ("covariance"). */
function hasOtherSpelling(text: string, { written, kind }: QueryTerm): boolean {
  if (!/^[a-z]{5,40}$/i.test(written)) return false;
  const prefix =
    kind === "word" && written.length >= 7 ? "(?:(?!un|dis|de|non|in|im|ir|anti|mis)[a-z]{2,6})?" : "";
  return new RegExp(`\\b${prefix}${[...written].join("[ -]?")}s?\\b`, "i").test(text);
}

/** The search mends a typo only where it is sure of it. Here it is enough that the word is unknown, and nearly the thread's. */
function isSlip({ written }: QueryTerm, held: string[]): boolean {
  const text = stem(written);
  return (
    /^[a-z]{5,24}$/.test(written) &&
    !lexiconEntry(text).vector &&
    oneEditAway(text).some((edit) => held.includes(edit))
  );
}

/** `window` has the terms of the thread's best sentences. If it is not given, no term counts as only in passing. */
export function missingTerms(
  query: Query,
  { stored, whole, title: titled }: ThreadMatch,
  window?: string[],
): MissingTerm[] {
  const title = stored.terms.title.split(" ").filter((term) => !isStopWord(term));
  const all = [...new Set([...title, ...stored.terms.posts.join(" ").split(" ")])].slice(0, COMPARED_TERMS);
  const central = window && [...stored.terms.title.split(" "), ...window];
  const text = [stored.thread.title, ...stored.thread.posts.map((post) => post.text)]
    .join("\n")
    .slice(0, SEARCHED_CHARACTERS);
  const unasked = title.filter((term) => !query.terms.some((asked) => holds(term, asked.text)));
  const words = query.terms.filter(({ kind }) => kind !== "part");
  const shared = words.filter((term) => holds(title.join(" "), term.text)).length;
  const frame =
    unasked.length === 0
      ? 0
      : (shared / Math.max(words.length - 1, 1)) * Math.min(1, (shared + 1) / (shared + unasked.length));
  const shape = (term: string): string => term.replace(/\d/g, "0");
  return query.terms
    .map((term, i) => ({ term, count: whole.counts[i] ?? 0 }))
    .filter(({ term, count }) =>
      count > 0
        ? central && !holds(central.join(" "), term.text)
        : !hasOtherSpelling(text, term) && !isSlip(term, all),
    )
    .map(({ term, count }) => {
      const { idf, uptake } = lexiconEntry(term.text);
      const likeness = nearestLikeness(term.text, count > 0 ? (central ?? []) : all);
      const synonyms = synonymsOf(term.text);
      const replaces = count > 0 ? 0 : frame * (titled.cosine ?? 0);
      const besideSymbol = term.kind === "word" ? exactness(query, whole) * (1 - coverage(query, titled)) : 0;
      const signals = {
        bias: 1,
        idf,
        uptake,
        synonym: Math.max(0, likeness - CHANCE_LIKENESS),
        listedSynonym: Number((count > 0 ? (central ?? []) : all).some((other) => synonyms.has(other))),
        replaces,
        rewords: unasked.some((other) => synonyms.has(other)) ? replaces : 0,
        inPassing: Number(count > 0),
        passingIdf: count > 0 ? idf : 0,
        besideSymbol,
        passingBesideSymbol: count > 0 ? besideSymbol : 0,
        isSymbol: Number(term.kind === "symbol"),
        isPart: Number(term.kind === "part"),
        lookalike: Number(/\d\d/.test(term.text) && title.some((other) => shape(other) === shape(term.text))),
        questionLength: Math.log(query.terms.length + 1),
        threadLength: Math.log10(whole.length + 1),
      };
      return { term, signals };
    });
}
