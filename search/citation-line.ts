import type { Hit } from "./hit.ts";

/** Where a post is, and whose it is, as plain text: `notes.txt:30-48, by Ann, CC BY-SA 4.0, https://…`. */
export function citationLine({ source, startLine, endLine, page, author, license, url }: Hit): string {
  const lines = startLine === undefined ? "" : `:${startLine}${endLine === startLine ? "" : `-${endLine}`}`;
  return [source + lines, page && `page ${page}`, author && `by ${author}`, license, url]
    .filter(Boolean)
    .join(", ");
}
