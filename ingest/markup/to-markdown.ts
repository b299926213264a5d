import { withoutTerminalCodes } from "../../core/terminal-codes.ts";
import type { Thread } from "../../core/thread.ts";
import { withUnixLineEnds } from "../files/line-ends.ts";
import { convertEmbeddedHtml } from "./embedded-html.ts";
import { htmlToMarkdown } from "./html.ts";

/**
 * A post as cleaned Markdown, in time linear in its size. Prose is not escaped, so that `snake_case` and `<T>`
 * can be searched and quoted as written: render the result with HTML turned off.
 */
export function toMarkdown(body: string, format: Thread["format"]): string {
  const text = withUnixLineEnds(body);
  const markdown =
    format === "text" ? text : format === "html" ? htmlToMarkdown(text) : convertEmbeddedHtml(text);
  return withoutTerminalCodes(markdown);
}
