import { termString } from "../../index/keywords/terms.ts";
import { weightOf } from "../../index/ranking/matching.ts";
import type { ValuedUnit } from "./valuation.ts";

const LINES_OF_LEAD_IN = 2;
const FENCE = /^\s{0,12}(?:```|~~~)/;

/** The part of a long code block to quote: from its start, or from just before the line that was asked about. */
export function codeWindow({ text, terms }: ValuedUnit, room: number): string {
  if (text.length <= room) return text;
  const lines = text.split("\n");
  let [best, bestWeight] = [0, 0];
  lines.forEach((line, i) => {
    const own = termString(line).split(" ");
    const weight = terms.reduce((total, term) => total + (own.includes(term.text) ? weightOf(term) : 0), 0);
    if (weight > bestWeight) [best, bestWeight] = [i, weight];
  });
  const fits = (from: number): boolean => lines.slice(from, best + 1).join("\n").length <= room;
  const from = [0, Math.max(0, best - LINES_OF_LEAD_IN)].find(fits) ?? best;
  const taken: string[] = [];
  let length = 0;
  // Code that shows Markdown is cut before its inner fence, which the window might not close.
  for (const line of lines.slice(FENCE.test(lines[from] ?? "") ? from + 1 : from)) {
    if (taken.length > 0 && (length + line.length > room || FENCE.test(line))) break;
    length += line.length + 1;
    taken.push(line);
  }
  return taken
    .join("\n")
    .slice(0, room)
    .replace(/[\ud800-\udbff]$/, "")
    .trimEnd();
}
