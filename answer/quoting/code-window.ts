import { highest, sum } from "../../core/maths.ts";
import { holds } from "../../text/prefixes.ts";
import { termString } from "../../text/terms.ts";
import { weightOf } from "../../search/matching.ts";
import type { Unit } from "./units.ts";

/** Code up to the first length is quoted whole, and longer code is cut to the second. */
export const WHOLE_CODE = 760;
export const CODE_WINDOW = 560;
const LINES_OF_LEAD_IN = 2;
const TABLE_HEADER_LINES = 2;
const FENCE = /^\s{0,12}(?:```|~~~)/;

export interface CodeWindow {
  text: string;
  /** Set if lines were left out. A table's header is kept apart, since it does not adjoin the rows. */
  cut?: { before: boolean; after: boolean; header?: string };
}

/** How much of the question each line has. */
function weightsOf(lines: string[], { terms }: Unit): number[] {
  return lines.map((line) => {
    const own = termString(line);
    return sum(terms.map((term) => (holds(own, term.text) ? weightOf(term) : 0)));
  });
}

/** The part of a code block or table to quote: from its start, or from the line or row that was asked about. */
export function codeWindow(unit: Unit): CodeWindow {
  if (unit.text.length <= WHOLE_CODE) return { text: unit.text };
  const lines = unit.text.split("\n");
  const header =
    unit.kind === "table" && lines.length > TABLE_HEADER_LINES
      ? lines.splice(0, TABLE_HEADER_LINES).join("\n")
      : undefined;
  const weights = weightsOf(lines, unit);
  const best = weights.indexOf(highest(weights) ?? 0);
  const fits = (start: number): boolean => lines.slice(start, best + 1).join("\n").length <= CODE_WINDOW;
  // A row needs no lead-in, and its neighbours would only pass for the answer.
  const start = header ? best : ([0, Math.max(0, best - LINES_OF_LEAD_IN)].find(fits) ?? best);
  const end = header ? weights.findIndex((weight, i) => i > best && weight < weights[best]!) : -1;
  // Code that shows Markdown is cut at its inner fences, which the window might not close.
  const from = FENCE.test(lines[start] ?? "") ? start + 1 : start;
  const taken: string[] = [];
  let length = 0;
  for (const line of lines.slice(from, end < 0 ? undefined : end)) {
    if (taken.length > 0 && (length + line.length > CODE_WINDOW || FENCE.test(line))) break;
    length += line.length + 1;
    taken.push(line);
  }
  const text = taken
    .join("\n")
    .slice(0, CODE_WINDOW)
    .replace(/[\ud800-\udbff]$/, "")
    .trimEnd();
  return {
    text,
    cut: { before: from > 0, after: from + taken.length < lines.length || length > CODE_WINDOW + 1, header },
  };
}
