import MarkdownIt from "markdown-it";
import { endListsAtNewSentences } from "./list-ends.ts";

export interface Step {
  list: number;
  number: number;
  isLast: boolean;
}

export interface Block {
  kind: "prose" | "item" | "quote" | "heading" | "table" | "code" | "unparsed";
  /** Stands word for word in the post. Code is without its fences; the rest is without its leading marks. */
  text: string;
  language?: string;
  /** Of code: the indentation that its fence has in the post, and that is not the code's own. */
  indent?: number;
  /** Of an item in a numbered list. `list` tells the post's lists apart. */
  step?: Step;
  /** Of an item: how many other items it stands in. */
  depth?: number;
  /** Of an item: it is a later paragraph of it. */
  continues?: boolean;
}

const parser = new MarkdownIt({ html: false }).use(endListsAtNewSentences);
// Only the blocks are wanted, and inline parsing is most of the cost.
parser.core.ruler.enableOnly(["block"]);

const LEADING_MARKS = /^\s*(?:>\s*|(?:[-*+]|\d{1,9}[.)])\s+){0,100}(?:#{1,6}\s+)?/;

/** Cuts a post's Markdown into its blocks, in order but for unparsed lines, which come last. Lists and quotations are opened up. */
export function splitBlocks(markdown: string): Block[] {
  const lines = markdown.split("\n");
  const blocks: Block[] = [];
  const open: { type: string; step?: Step }[] = [];
  /** For each open list, its latest step. */
  const lists: { start: number; step?: Step }[] = [];
  const covered = new Uint8Array(lines.length);
  const add = (block: Block): void => void (block.text.trim() && blocks.push(block));
  const slice = (from: number, to: number): string => lines.slice(from, to).join("\n");

  const tokens = parser.parse(markdown, {});
  for (const [index, token] of tokens.entries()) {
    if (token.type.endsWith("_list_open")) lists.push({ start: Number(token.attrGet("start") ?? 1) });
    if (token.type.endsWith("_list_close")) lists.pop();
    const list = lists.at(-1);
    if (token.type === "list_item_open" && token.info && list) {
      // Markdown numbers items by their order, whatever digits they were written with.
      if (list.step) list.step.isLast = false;
      list.step = {
        list: list.step?.list ?? token.map?.[0] ?? 0,
        number: list.step ? list.step.number + 1 : list.start,
        isLast: true,
      };
    }
    if (token.type === "blockquote_open" || token.type === "list_item_open")
      open.push({ type: token.type, step: list?.step });
    if (token.type === "blockquote_close" || token.type === "list_item_close") open.pop();
    if (!token.map) continue;
    const [from, to] = token.map;
    if (token.type === "fence") {
      const codeLines = token.content.split("\n").length - (/(^|\n)$/.test(token.content) ? 1 : 0);
      const indent = (lines[from] ?? "").indexOf(token.markup);
      const language = /^[\w+#-]+/.exec(token.info.trim())?.[0];
      add({ kind: "code", text: slice(from + 1, from + 1 + codeLines), indent, language });
    } else if (token.type === "code_block") {
      add({ kind: "code", text: slice(from, to), indent: (lines[from] ?? "").search(/\S/) });
    } else if (token.type === "table_open") {
      add({ kind: "table", text: slice(from, to) });
    } else if (token.type === "heading_open") {
      add({
        kind: "heading",
        text: slice(from, from + 1)
          .replace(LEADING_MARKS, "")
          .trim(),
      });
    } else if (token.type === "paragraph_open") {
      const kind = open.some(({ type }) => type === "blockquote_open")
        ? "quote"
        : open.length > 0
          ? "item"
          : "prose";
      add({
        kind,
        text: slice(from, to).replace(LEADING_MARKS, "").trim(),
        step: kind === "item" ? open.at(-1)?.step : undefined,
        ...(kind === "item" && open.length > 1 && { depth: open.length - 1 }),
        ...(kind === "item" && tokens[index - 1]?.type !== "list_item_open" && { continues: true }),
      });
    } else continue;
    covered.fill(1, from, to);
  }
  // The parser passes over link definitions, and gives up past its nesting limit. Their text must not be lost.
  lines.forEach((line, i) => {
    if (!covered[i] && /\p{L}/u.test(line)) add({ kind: "unparsed", text: line.trim() });
  });
  return blocks;
}

/** A target that leads into the site that the text came from, and that is no call such as `handlers[i](event)`. */
export const RELATIVE_TARGET =
  /^(?:[/#]|\.\.?\/|[^\s:()]{1,300}\.(?:mdx?|html?|re?st|adoc|pdf|png|jpe?g|gif|svg)(?:#|$))/i;
export const LINK = /!?\[([^[\]\n]{0,300})\]\(([^\s)]{1,2000})\)/g;

/** Markdown as it reads: links and images give way to their words. */
export function withoutLinkTargets(markdown: string): string {
  return markdown.replace(LINK, (link, words: string, target: string) =>
    /^https?:/.test(target) || RELATIVE_TARGET.test(target) ? words : link,
  );
}
