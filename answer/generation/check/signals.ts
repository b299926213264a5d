import { isNegative, polarityGap } from "./clauses.ts";
import type { Comparison } from "./comparison.ts";
import { coverage } from "./coverage.ts";
import { givesCause, mayGiveCause } from "./english.ts";

const MOST_CLAUSES = 4;

/** What the words of a claim say of its support, with no entailment model. */
export interface WordSignals {
  bias: number;
  cosine: number;
  /** The share of the claim's IDF that the evidence holds, and that its nearest statement holds. */
  coverage: number;
  nearestCoverage: number;
  /** A claim that is pieced together from more statements, or has more clauses, has more ways to be wrong. */
  statements: number;
  clauses: number;
  /** It names a cause, and the evidence names none. */
  cause: number;
  echo: number;
  /** The question holds a statement, which may be false. */
  loaded: number;
  /** The logarithm of its number of terms. */
  length: number;
  negative: number;
  /** How much more a clause is like one of the source's with the other polarity. */
  polarity: number;
}

export function wordSignals(comparison: Comparison): WordSignals {
  const { claim, stated, evidence, isLoaded, echoes, question, titles } = comparison;
  const { statements, cosine } = evidence;
  // An answer names the question's subject, which its source may leave unsaid. A claim that is all echo has nothing else.
  const named = isLoaded ? titles : [...titles, question];
  const subject = echoes.length < claim.clauses.length ? named : [];
  return {
    bias: 1,
    cosine,
    coverage: coverage(claim.terms, [...statements, ...subject]),
    nearestCoverage: coverage(claim.terms, [...statements.slice(0, 1), ...subject]),
    statements: statements.length - 1,
    clauses: Math.min(MOST_CLAUSES, claim.clauses.length) / MOST_CLAUSES,
    cause: Number(givesCause(claim.sentence) && !statements.some(({ text }) => mayGiveCause(text))),
    echo: Number(echoes.length > 0),
    loaded: Number(isLoaded),
    length: Math.log(claim.terms.length),
    negative: Number(isNegative(claim.words)),
    polarity: Math.sqrt(Math.max(0, ...claim.clauses.map((clause) => polarityGap(clause, stated)))),
  };
}
