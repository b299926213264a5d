import type { TaggedLine } from "./tagger.ts";

const OPENING_LINES = 12;

/** Whether text whose first lines these are is a page of threads. */
export function isPage(lines: TaggedLine[]): boolean {
  const opening = lines.slice(0, OPENING_LINES);
  const threadless = opening.reduce((sum, line) => sum + line.threadless, 0) / opening.length;
  const asks = lines.slice(0, 60).some((line) => line.code < 0.5 && /\w\?( |$)|\bI\b/.test(line.text));
  const related = lines.some((line, index) => line.opens && index > 0);
  return related || (asks && threadless < 0.3);
}
