import { Parser } from "htmlparser2";
import MarkdownIt from "markdown-it";
import type { Thread } from "../../core/thread.ts";
import { isRelatedLine } from "../../ingest/flattened/page-lines.ts";

const BLOCK = /^(p|div|pre|blockquote|ul|ol|li|dl|dt|dd|h[1-6]|hr|br|table|tr)$/;
const markdown = new MarkdownIt({ html: true });

export interface FlatLine {
  text: string;
  /** The indentation that it lost. */
  indent: number;
  code: boolean;
  /** It goes on with the paragraph of the line before. */
  continues: boolean;
  /** It opens a paragraph, a list item or a block of code. */
  opensBlock: boolean;
}

/** A post as a flattened page shows it: no markup, indentation or blank lines, and `#` for `@`. */
export function flattenPost(body: string, format: Thread["format"]): FlatLine[] {
  const lines: FlatLine[] = [];
  let pending = "";
  let openPres = 0;
  const endBlock = (): void => {
    const code = openPres > 0;
    const rows = pending.split("\n").filter((row) => row.trim() && !isRelatedLine(row));
    rows.forEach((row, index) => {
      const text = row.replace(/\s+/g, " ").trim().replaceAll("@", "#");
      lines.push({
        text,
        indent: row.search(/\S/),
        code,
        continues: !code && index > 0,
        opensBlock: index === 0,
      });
    });
    pending = "";
  };
  const onTag = (name: string, step: number): void => {
    if (BLOCK.test(name)) endBlock();
    if (name === "pre") openPres += step;
  };
  const parser = new Parser({
    onopentag: (name) => onTag(name, 1),
    onclosetag: (name) => onTag(name, -1),
    ontext: (text) => (pending += text),
  });
  parser.end(format === "html" ? body : markdown.render(body));
  endBlock();
  return lines;
}
