import type { Query } from "../../search/query.ts";
import type { RankedThread } from "../../search/ranker.ts";
import type { Verdict } from "./judge.ts";

/** The shares of the question's terms, by weight, that the thread must have. */
const LEAST_COVERAGE = { answered: 1 / 3, sure: 0.5 };

/** To an English model, any two texts of another language look alike. Only shared words then speak for a thread. */
export function allowingForLanguage(
  verdict: Verdict,
  { isForeign }: Query,
  { signals }: RankedThread,
): Verdict {
  if (!isForeign || signals.coverage >= LEAST_COVERAGE.sure) return verdict;
  return signals.coverage < LEAST_COVERAGE.answered || verdict === "not found" ? "not found" : "unsure";
}
