import { groupBy } from "../../../core/group-by.ts";
import { highest } from "../../../core/maths.ts";
import { coverage, type Term, termOf, type Wording } from "./coverage.ts";
import { isDenying } from "./english.ts";
import type { Statement } from "./premise.ts";
import { isContent, type Word } from "./words.ts";

/** How much the rest of a source's sentence counts in finding the clause that a claim's clause repeats. */
const SENTENCE_SHARE = 0.5;
const FOREIGN_WORDS = 3;

export interface Clause {
  words: Word[];
  terms: Term[];
}

export interface StatedClause extends Wording {
  words: Word[];
  statement: Statement;
}

const byClause = (words: Word[]): Word[][] => [...groupBy(words, ({ clause }) => clause).values()];

export function clausesOf(words: Word[]): Clause[] {
  return byClause(words).map((own) => ({ words: own, terms: own.filter(isContent).map(termOf) }));
}

export function statedClausesOf(statements: Statement[]): StatedClause[] {
  return statements.flatMap((statement) =>
    byClause(statement.words).map((words) => ({
      statement,
      words,
      text: words.map(({ written }) => written).join(" "),
      keys: new Set(words.map(({ key }) => key)),
    })),
  );
}

export function isNegative(words: Word[]): boolean {
  return words.some(({ kind }) => kind === "negator");
}

/** "It ignores the flag" agrees with "it does not read the flag". */
function differ(a: Word[], b: Word[]): boolean {
  if (isNegative(a) === isNegative(b)) return false;
  const [plain, negative] = isNegative(a) ? [b, a] : [a, b];
  return !plain.some(
    ({ key, kind }) => kind === "plain" && isDenying(key) && !negative.some((word) => word.key === key),
  );
}

/** The best fit among the stated clauses of the clause's own polarity, and among those of the other. */
function bestFits(
  words: Word[],
  stated: StatedClause[],
  fitOf: (other: StatedClause) => number,
): [number, number] {
  const best = (differs: boolean): number =>
    highest(stated.filter((other) => differ(words, other.words) === differs).map(fitOf)) ?? 0;
  return [best(false), best(true)];
}

/** By how much the clause is more like a stated one of the other polarity than like any of its own. */
export function polarityGap({ words, terms }: Clause, stated: StatedClause[]): number {
  const fitOf = (other: StatedClause): number =>
    coverage(terms, [other]) + SENTENCE_SHARE * coverage(terms, [other.statement]);
  const [agreeing, differing] = bestFits(words, stated, fitOf);
  return Math.max(0, differing - agreeing);
}

/** Whether a clause of the other polarity has this `share` of its words, and none of its own polarity has them all. */
export function isDenied({ words, terms }: Clause, stated: StatedClause[], share = 1): boolean {
  const [agreeing, differing] = bestFits(words, stated, (other) => coverage(terms, [other]));
  return differing >= share && agreeing < 1;
}

/** Whether a clause is the writer's own addition. */
export function isForeign({ terms }: Clause, texts: Wording[]): boolean {
  return (
    terms.length >= FOREIGN_WORDS && !terms.some((term) => texts.some((text) => term.heldBy(text) === 1))
  );
}
