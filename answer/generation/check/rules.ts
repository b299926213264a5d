import { memoised } from "../../../core/memoised.ts";
import { isDenied } from "./clauses.ts";
import type { Comparison } from "./comparison.ts";
import { isStated } from "./echo.ts";
import { hasOppositeWord, reverses } from "./polarity.ts";
import { exchangesRoles } from "./roles.ts";
import { crossesNames, swapsName } from "./swaps.ts";
import { occurrencesOf } from "./word-context.ts";

/** Faults that are told from a word's neighbours, which a paraphrase changes too. Each is 0 or 1. */
export interface Suspicions {
  reversed: number;
  swapped: number;
}

/** These faults leave a claim's words close to the source's, so no score may make up for one. */
export const breaksRule = memoised(({ claim, statements, stated, evidence, echoes }: Comparison): boolean => {
  const { words, clauses } = claim;
  const prose = statements.filter(({ isCode }) => !isCode).map((statement) => statement.words);
  const quoted = evidence.statements.map((statement) => statement.words);
  return (
    echoes.some((echo) => !isStated(echo, stated)) ||
    clauses.some((clause) => isDenied(clause, stated)) ||
    hasOppositeWord(words, quoted[0] ?? []) ||
    exchangesRoles(words, prose) ||
    crossesNames(words, quoted)
  );
});

export const suspicionsOf = memoised(({ claim, premises, evidence }: Comparison): Suspicions => {
  const [claimed, stated] = [occurrencesOf(claim.words), premises.flatMap(({ occurrences }) => occurrences)];
  return {
    reversed: Number(reverses(claimed, stated, evidence.statements[0]?.words ?? [])),
    swapped: Number(swapsName(claimed, stated)),
  };
});

export function isSuspect(comparison: Comparison): boolean {
  return Object.values(suspicionsOf(comparison)).some(Boolean);
}
