import { dot, meanDirection, type Vector } from "../../../core/vectors.ts";
import { withoutLinkTargets } from "../../../text/blocks.ts";
import { type Embedder, embedText } from "../../../models/embedding/embedder.ts";
import { coverage, type Term } from "./coverage.ts";
import type { Statement } from "./premise.ts";

/** What each statement after the first must add to the cosine and the coverage together. */
const STATEMENT_COST = 0.08;
/** Code has a claim's names, and seldom what it says of them. */
const CODE_COST = 0.25;
const MOST_STATEMENTS = 3;
/** How many statements are embedded for one claim. */
const CANDIDATES = 5;
/** In characters. */
const READ_LENGTH = 600;

/** The statements of a source that are nearest to a claim, the nearest first. */
export interface Evidence {
  statements: Statement[];
  cosine: number;
  /** The cosine and the coverage together, less the statements' costs. */
  score: number;
}

/** A sentence as a model reads it best, with no Markdown. */
export function forModel(text: string): string {
  return withoutLinkTargets(text)
    .replace(/`|\*\*/g, "")
    .replace(/\s+/g, " ")
    .slice(0, READ_LENGTH)
    .toWellFormed();
}

/** Adds statements one at a time, for as long as they bring the whole nearer to the claim. */
export async function findEvidence(
  embedder: Embedder,
  claim: { text: string; terms: Term[] },
  source: Statement[],
): Promise<Evidence | undefined> {
  const candidates = source
    .map((statement) => ({ statement, share: coverage(claim.terms, [statement]) }))
    .filter(({ share }) => share > 0)
    .sort((a, b) => b.share - a.share)
    .slice(0, CANDIDATES);
  if (candidates.length === 0) return undefined;

  const vector = await embedText(embedder, forModel(claim.text));
  const vectors = new Map<Statement, Vector>();
  for (const { statement } of candidates)
    vectors.set(statement, await embedText(embedder, forModel(statement.text)));
  let best = { score: -Infinity, cosine: 0, statements: [] as Statement[] };
  for (let size = 0; size < MOST_STATEMENTS && best.statements.length === size; size++) {
    const chosen = best.statements;
    for (const next of vectors.keys()) {
      if (chosen.includes(next)) continue;
      const statements = [...chosen, next];
      const cosine = dot(vector, meanDirection(statements.map((one) => vectors.get(one) as Vector)));
      const score =
        cosine +
        coverage(claim.terms, statements) -
        STATEMENT_COST * size -
        CODE_COST * statements.filter(({ isCode }) => isCode).length;
      if (score > best.score) best = { score, cosine, statements };
    }
  }
  return best;
}
