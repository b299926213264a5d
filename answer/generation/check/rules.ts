import { isDenied } from "./clauses.ts";
import type { Comparison } from "./comparison.ts";
import { isStated } from "./echo.ts";
import { hasOppositeWord, reverses } from "./polarity.ts";
import { exchangesRoles } from "./roles.ts";
import { crossesNames, swapsName } from "./swaps.ts";
import { occurrencesOf } from "./word-context.ts";

/** These faults leave a claim's words close to the source's, so no score may make up for one. */
export function breaksRule({ claim, premises, stated, evidence, echoes }: Comparison): boolean {
  const { words, clauses } = claim;
  const prose = premises
    .flatMap((premise) => premise.statements)
    .filter(({ isCode }) => !isCode)
    .map((statement) => statement.words);
  const quoted = evidence.statements.map((statement) => statement.words);
  const [nearest = []] = quoted;
  const [claimed, occurrences] = [occurrencesOf(words), premises.flatMap((premise) => premise.occurrences)];
  return (
    echoes.some((echo) => !isStated(echo, stated)) ||
    clauses.some((clause) => isDenied(clause, stated)) ||
    reverses(claimed, occurrences, nearest) ||
    hasOppositeWord(words, nearest) ||
    exchangesRoles(words, prose) ||
    swapsName(claimed, occurrences) ||
    crossesNames(words, quoted)
  );
}
