import { citationLine } from "../../search/citation-line.ts";
import type { Hit } from "../../search/hit.ts";

/** Code spans and links are matched only to be passed over. */
const BRACKETED_NUMBER =
  /(`+)[^`]{1,2000}\1|\[[^[\]\n]{0,300}[^\d[\]\n][^[\]\n]{0,300}\]\([^\s)]{1,2000}\)|(?<code>[\w.]{0,60}(?:\[\d+(?:, ?\d+)*\]){1,8})/g;

/** Sets `arr[1]` or a footnote's `[1]` in quoted prose as code, so that nothing takes it for a marker. */
export function protectBrackets(prose: string): string {
  if (!/\[\d/.test(prose)) return prose;
  return prose.replace(BRACKETED_NUMBER, (match, _ticks, code: string | undefined) =>
    code ? `\`${code}\`` : match,
  );
}

/** A fenced block whose fence is longer than any inside it. */
export function fenced(code: string, language = ""): string {
  const longest = (code.match(/`{3,}/g) ?? []).reduce((most, run) => Math.max(most, run.length), 2);
  const fence = "`".repeat(longest + 1);
  return `${fence}${language}\n${code}\n${fence}`;
}

/** An underscore inside a word marks nothing, and stays as it is so that file names can be copied. */
export function asMarkdownText(text: string): string {
  return text
    .replace(/\s+/g, " ")
    .replace(/[\\`*<[\]~]|&(?=#?\w{1,32};)|(?<![\p{L}\d])_|_(?![\p{L}\d])/gu, "\\$&");
}

/** A post's thread, place, author and link, as Markdown. */
export function describeHit(hit: Hit): string {
  const link = /^https?:\/\/[^\s<>]+$/.test(hit.url ?? "") ? ` <${hit.url}>` : "";
  return `${asMarkdownText(hit.title)} (${asMarkdownText(citationLine({ ...hit, url: undefined }))})${link}`;
}
