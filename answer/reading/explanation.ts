import { titlePath } from "../../core/thread.ts";
import { hitsOf, type RankedThread } from "../../search/ranker.ts";
import type { Finding } from "./retrieval.ts";
import { formulaFor, type VerdictSignals } from "./verdict.ts";

const fixed = (value: number | undefined): string =>
  (value === undefined ? "-" : value.toFixed(2)).padStart(7);

/** How a finding came about, as lines of plain text. */
export function explanationOf({ query, threads, read, grounds, odds, verdict }: Finding): string[] {
  const row = (thread: RankedThread): string => {
    const hit = hitsOf(thread)[0]!;
    const logOdds =
      grounds?.basis === "read" ? read.find((one) => one.thread === thread)?.logOdds : undefined;
    return `${fixed(thread.score)}${fixed(logOdds)}  ${titlePath(hit)} (${hit.source})`;
  };
  const lines = [`Searched for: ${query.text}`, "ranking reader  thread", ...threads.map(row)];
  if (!grounds) return [...lines, `Verdict: ${verdict}, since there is no thread.`];
  const { signals: weights, thresholds } = formulaFor(grounds.basis, query.fitted);
  const terms = Object.entries(weights).map(([name, weight]) => {
    const value = grounds.signals[name as keyof VerdictSignals];
    return `${fixed(value)}${fixed(weight)}${fixed(value * weight)}  ${name}`;
  });
  return [
    ...lines,
    `  value weight   adds  signal, with the weights for "${grounds.basis}"`,
    ...terms,
    `Verdict: ${verdict}, at log odds of ${odds.toFixed(2)}. At the default caution, Quoth answers from ${thresholds.answered} and is sure from ${thresholds.sure}.`,
  ];
}
