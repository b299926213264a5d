import type { Answer } from "../answer/answer.ts";
import { titlePath } from "../core/thread.ts";
import type { Hit } from "../search/hit.ts";
import { citationLine } from "../search/citation-line.ts";

const HEADINGS = { found: "\n\nSources:\n\n", refused: "\n\nNearest threads:\n\n" };

/** An underscore inside a word marks nothing, and stays as it is so that file names can be copied. */
function asMarkdownText(text: string): string {
  return text
    .replace(/\s+/g, " ")
    .replace(/[\\`*<[\]~]|&(?=#?\w{1,32};)|(?<![\p{L}\d])_|_(?![\p{L}\d])/gu, "\\$&");
}

function describe(hit: Hit): string {
  const link = /^https?:\/\/[^\s<>]+$/.test(hit.url ?? "") ? ` <${hit.url}>` : "";
  return `${asMarkdownText(titlePath(hit))} (${asMarkdownText(citationLine({ ...hit, url: undefined }))})${link}`;
}

/** Markdown to follow the answer, for clients that show nothing but text. */
export function citationList({ found, citations, related }: Answer): string {
  const items = found
    ? citations.map((one) => `- [${one.n}] ${describe(one)}`)
    : related.map((one) => `- ${describe(one)}`);
  return items.length === 0 ? "" : HEADINGS[found ? "found" : "refused"] + items.join("\n");
}

/** An earlier answer as a client sends it back, without the list that was added to it. */
export function withoutCitationList(text: string): string {
  const start = Math.max(...Object.values(HEADINGS).map((heading) => text.lastIndexOf(`${heading}- `)));
  return start < 0 ? text : text.slice(0, start);
}
