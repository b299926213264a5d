import { dot, meanDirection, type Vector } from "../../../core/vectors.ts";
import { withoutLinkTargets } from "../../../ingest/blocks.ts";
import { type Embedder, embedText } from "../../../models/embedding/embedder.ts";
import { areSynonyms } from "./english.ts";
import { type Literals, literalsStand } from "./literals.ts";
import { negatesAlone, reverses } from "./polarity.ts";
import type { Premise, Statement } from "./premise.ts";
import { swapsName } from "./swaps.ts";
import { occurrencesOf } from "./word-context.ts";
import { isContent, type Word, wordsOf } from "./words.ts";

// The constants of this folder were chosen on the tuning half of the claims: see docs/guide.md.

/** A score is the cosine of claim and statements, plus the share of the claim's words that they hold. */
const LEAST_SCORE = 0.95;
const VERBATIM_SCORE = 2;
/** What each statement after the first must add to the score. */
const STATEMENT_COST = 0.08;
const MOST_STATEMENTS = 3;
/** How many statements are embedded for one claim. */
const CANDIDATES = 5;
/** A clause with this many words, none of them in the source, is the writer's own addition. */
const FOREIGN_CLAUSE = 3;
/** In characters. */
const EMBEDDED_LENGTH = 600;
const LONGEST_CLAIM = 1500;

export interface Support {
  score: number;
  /** The one most like the claim first. */
  statements: Statement[];
}

export interface SupportRequest {
  claim: string;
  /** More than one for a claim that draws on several sources. */
  premises: Premise[];
  /** The question and titles. A claim may take names from them, but they support nothing. */
  context: Literals[];
  embedder: Embedder;
}

const plainly = (text: string): string =>
  text
    .replace(/[`*]/g, "")
    .replace(/\s+/g, " ")
    .replace(/[.:!] ?$/, "");

function covers({ keys, words, text }: Statement, { key, kind, written }: Word): boolean {
  if (keys.has(key)) return true;
  return kind === "code" ? text.includes(written) : words.some((word) => areSynonyms(word.key, key));
}

function isIn(texts: Literals[], { key }: Word): boolean {
  return texts.some(({ keys }) => keys.has(key));
}

/** Whether the claim only turns the question into a statement, and the evidence does not hold all of it. */
function echoesQuestion(content: Word[], statements: Statement[], context: Literals[]): boolean {
  const covered = content.filter((word) => statements.some((statement) => covers(statement, word)));
  return covered.length < content.length && content.every((word) => isIn(context, word));
}

function hasForeignClause(content: Word[], texts: Literals[]): boolean {
  return [...new Set(content.map(({ clause }) => clause))].some((clause) => {
    const words = content.filter((word) => word.clause === clause);
    return words.length >= FOREIGN_CLAUSE && !words.some((word) => isIn(texts, word));
  });
}

/** Adds statements one at a time, for as long as they bring the whole nearer to the claim. */
async function nearestStatements(
  { claim, premises, context, embedder }: SupportRequest,
  content: Word[],
): Promise<Support> {
  const isAsked = (word: Word): boolean => isIn(context, word);
  const coverage = (statements: Statement[]): number => {
    const missing = content.filter((word) => !statements.some((statement) => covers(statement, word)));
    // An answer names the question's subject, which its source may leave unsaid.
    return (content.length - missing.length) / (content.length - missing.filter(isAsked).length / 2);
  };
  const embed = (text: string): Promise<Vector> =>
    embedText(
      embedder,
      withoutLinkTargets(text).replaceAll("`", "").slice(0, EMBEDDED_LENGTH).toWellFormed(),
    );

  const candidates = premises
    .flatMap(({ statements }) => statements)
    .map((statement) => ({ statement, share: coverage([statement]) }))
    .filter(({ share }) => share > 0)
    .sort((a, b) => b.share - a.share)
    .slice(0, CANDIDATES);
  let best: Support = { score: 0, statements: [] };
  if (candidates.length === 0) return best;

  const vector = await embed(claim);
  const vectors = new Map<Statement, Vector>();
  for (const { statement } of candidates) vectors.set(statement, await embed(statement.text));
  for (let size = 0; size < MOST_STATEMENTS && best.statements.length === size; size++) {
    const chosen = best.statements;
    for (const next of vectors.keys()) {
      if (chosen.includes(next)) continue;
      const statements = [...chosen, next];
      const cosine = dot(vector, meanDirection(statements.map((one) => vectors.get(one) as Vector)));
      const score = cosine + coverage(statements) - STATEMENT_COST * size;
      if (score > best.score) best = { score, statements };
    }
  }
  return best;
}

/** The statements that support a sentence, if any do. The tests that need no model come first. */
export async function findSupport(request: SupportRequest): Promise<Support | undefined> {
  const { claim, premises, context } = request;
  const plainClaim = plainly(claim);
  const copied = premises
    .flatMap(({ statements }) => statements)
    .find(({ text }) => plainly(text) === plainClaim);
  if (copied) return { score: VERBATIM_SCORE, statements: [copied] };
  if (claim.length > LONGEST_CLAIM) return undefined;

  const words = wordsOf(claim);
  const content = words.filter(isContent);
  const texts = [...premises.map(({ literals }) => literals), ...context];
  if (content.length === 0 || !literalsStand(claim, words, texts) || hasForeignClause(content, texts))
    return undefined;
  const claimed = occurrencesOf(words);
  const stated = premises.flatMap(({ occurrences }) => occurrences);
  if (swapsName(claimed, stated)) return undefined;

  const support = await nearestStatements(request, content);
  if (support.score < LEAST_SCORE || echoesQuestion(content, support.statements, context)) return undefined;
  const evidence = support.statements.flatMap((statement) => statement.words);
  if (negatesAlone(words, evidence)) return undefined;
  return reverses(claimed, stated, support.statements[0]?.words ?? []) ? undefined : support;
}
