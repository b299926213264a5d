import MarkdownIt, { type Env } from "markdown-it";
import { toMarkdown } from "../../markup/to-markdown.ts";
import { isQuestion } from "./questions.ts";
import { inlineReferences } from "./reference-links.ts";

export interface Heading {
  title: string;
  level: number;
  /** Indexes into the lines; `end` is exclusive. */
  start: number;
  end: number;
}

/** Below `h6`: a question in bold, or in the `summary` of a folded block. */
const LOWEST_LEVEL = 7;
const MAX_TITLE_CHARACTERS = 1000;
const FRONT_MATTER = /^---\n(?=[\w-]+:)[^]{0,5000}?\n(?:---|\.\.\.)(?=\n|$)/;
const CONTENTS_ENTRY = /^\s*(?:[-*+]|\d+[.)])\s+[*_]{0,2}\[.*\]\(#[^\s]*\)[*_]{0,2}\s*$/;

const blockParser = new MarkdownIt({ html: true }).disable(["inline", "text_join"]);
const titleParser = new MarkdownIt();

/** A heading's words, without its markup. Underscores stay, as they are more often part of a name. */
function titleOf(source: string): string {
  const markdown = toMarkdown(source, "markdown")
    .replace(/^#+ /, "")
    .replace(/<a (name|id)=[^<>]*>|\{#[\w-]+\}$/g, "");
  const pieces = titleParser.parseInline(markdown, {})[0]?.children ?? [];
  const words = pieces.map(({ type, content, markup }) =>
    type.endsWith("break") ? " " : markup.startsWith("_") ? markup : content,
  );
  return words.join("").replace(/\s+/g, " ").trim();
}

/** The heading that an HTML block opens with, and how many lines it takes. */
function htmlHeading(html: string): { level: number; source: string; length: number } | undefined {
  const start = html.slice(0, MAX_TITLE_CHARACTERS);
  const match = /^\s*(?:<details[^<>]*>\s*)?<(h[1-6]|summary)\b[^<>]*>([^]*?)<\/\1>[ \t]*(?=\n|$)/i.exec(
    start,
  );
  if (!match) return undefined;
  return {
    level: Number(match[1]![1]) || LOWEST_LEVEL,
    source: match[2]!.trim(),
    length: match[0].split("\n").length,
  };
}

function isContents(lines: string[]): boolean {
  const filled = lines.filter((line) => line.trim());
  const entries = filled.filter((line) => line.length < MAX_TITLE_CHARACTERS && CONTENTS_ENTRY.test(line));
  return entries.length >= 0.8 * filled.length;
}

/**
 * A Markdown text's headings and lines. What is not for reading (front matter, comments, the table of contents)
 * is blanked, so that the other lines keep their numbers.
 */
export function outlineMarkdown(markdown: string): { headings: Heading[]; lines: string[] } {
  const text = markdown.replace(FRONT_MATTER, (matter) => matter.replace(/[^\n]/g, ""));
  const environment: Env = {};
  const tokens = blockParser.parse(text, environment);
  const lines = inlineReferences(text, environment.references).split("\n");
  const headings: Heading[] = [];

  for (const [index, { type, tag, level: depth, map, content }] of tokens.entries()) {
    if (depth > 0 || !map) continue;
    const [start, end] = map;
    const inner = tokens[index + 1]?.content ?? "";
    const add = (level: number, source: string, last = end): void => {
      const title = source.length <= MAX_TITLE_CHARACTERS && titleOf(source);
      if (title && (level < LOWEST_LEVEL || isQuestion(title)))
        headings.push({ title, level, start, end: last });
    };
    if (type === "heading_open") add(Number(tag[1]), inner);
    else if (type.endsWith("list_open") && isContents(lines.slice(start, end))) lines.fill("", start, end);
    else if (type === "paragraph_open") {
      const firstLine = inner.split("\n", 1)[0]!.trim();
      if (/^\[\[?_?toc_?\]\]?$/i.test(inner)) lines.fill("", start, end);
      else if (/^\*\*[^*]+\*\*$|^(\*\*)?Q[:.](\*\*)? /.test(firstLine))
        add(LOWEST_LEVEL, firstLine, start + 1);
    } else if (type === "html_block") {
      const heading = htmlHeading(content);
      if (heading) add(heading.level, heading.source, start + heading.length);
      else if (/^(<!--(?:(?!-->)[^]){0,5000}-->|<\/details>)$/.test(content.trim()))
        lines.fill("", start, end);
    }
  }
  return { headings, lines };
}
