import type { Answer } from "../answer/answer.ts";
import { describeHit } from "../answer/quoting/markers.ts";

const HEADINGS = { found: "\n\nSources:\n\n", refused: "\n\nNearest threads:\n\n" };

/** Markdown to follow the answer, for clients that show nothing but text. */
export function citationList({ found, citations, related }: Answer): string {
  const items = found
    ? citations.map((one) => `- [${one.n}] ${describeHit(one)}`)
    : related.map((one) => `- ${describeHit(one)}`);
  return items.length === 0 ? "" : HEADINGS[found ? "found" : "refused"] + items.join("\n");
}

/** An earlier answer as a client sends it back, without the list that was added to it. */
export function withoutCitationList(text: string): string {
  const start = Math.max(...Object.values(HEADINGS).map((heading) => text.lastIndexOf(`${heading}- `)));
  return start < 0 ? text : text.slice(0, start);
}
