import MarkdownIt, { type Env, type Token } from "markdown-it";
import { toMarkdown } from "../../markup/to-markdown.ts";
import { type Block, FOLD_END, type Outline, readLead, type SourceLine } from "./outline.ts";
import { joinLines, splitParagraph } from "./paragraph.ts";
import { answerLabelOf, splitTags } from "./question-signs.ts";
import { inlineReferences } from "./reference-links.ts";

const MAX_TITLE_CHARACTERS = 1000;
const CONTENTS_ENTRY = /^\s*(?:[-*+]|\d+[.)])\s+[*_]{0,2}\[.*\]\(#[^\s]*\)[*_]{0,2}\s*$/;
/** The title of a folded block that only says how to open it. */
const FOLD_HINT =
  /^\W*((click|tap)( here)? (to|for) [\w ]{1,20}|(show|see|view|read) (the )?(answer|more)|expand|answer)\W*$/i;
const OWN_ANCHOR = /(?:\{ ?:? ?#|<a (?:name|id)=["']?)([\w.:-]+)/;
const EMPHASIS =
  /^(\d{1,3}(?:\.\d{1,3})*\\?[.)]? )?(\*\*\*|\*\*|__|\*|_)(?=\S)((?:(?!\2)[^]){1,600})\2([?？]?):?(?!\w)/;

const blockParser = new MarkdownIt({ html: true }).disable(["inline", "text_join", "strip_references"]);
const titleParser = new MarkdownIt();

/** A heading's words, without its markup. Doubled underscores stay, as they are more often part of a name. */
function titleOf(source: string): string {
  if (source.length > MAX_TITLE_CHARACTERS) return source;
  const markdown = toMarkdown(source, "markdown")
    .replace(/^#+ /, "")
    .replace(/<a (name|id)=[^<>]*>|\{ ?:? ?#[\w-]+( [^{}]*)?\}$/g, "");
  const pieces = titleParser.parseInline(markdown, {})[0]?.children ?? [];
  const words = pieces.map(({ type, content, markup }) =>
    type.endsWith("break") ? " " : markup === "__" ? markup : content,
  );
  return words.join("").replace(/\s+/g, " ").trim();
}

/** The heading that an HTML block opens with. */
function htmlHeading(html: string, start: number): Block | undefined {
  const match = /^\s*<(h[1-6])\b[^<>]*>([^]*?)<\/\1>[ \t]*(?=\n|$)/i.exec(
    html.slice(0, MAX_TITLE_CHARACTERS),
  );
  if (!match) return undefined;
  const level = Number(match[1]![1]);
  const end = start + match[0].split("\n").length;
  return { text: titleOf(match[2]!.trim()), start, end, kind: "heading", level, look: `h${level}` };
}

function isContents(lines: string[]): boolean {
  const filled = lines.filter((line) => line.trim());
  const entries = filled.filter((line) => line.length < MAX_TITLE_CHARACTERS && CONTENTS_ENTRY.test(line));
  return entries.length >= 0.8 * filled.length;
}

/** A line as it reads, near enough to see how it starts and ends. */
function bare(line: string): string {
  return line.length > MAX_TITLE_CHARACTERS
    ? line.trim()
    : line.replace(/\*+|__|^\s*_|_\s*$|<\/?\w[^<>]*>|\\$|\]\([^()]*\)/g, "").trim();
}

/** What a paragraph's opening emphasis covers, and what follows it on its last line. */
function emphasised(
  lines: string[],
): { source: string; length: number; isBold: boolean; rest: string } | undefined {
  const text = lines
    .slice(0, 8)
    .join("\n")
    .slice(0, 20_000)
    .replace(/<\/?(b|strong)>/g, "**");
  const match = EMPHASIS.exec(text);
  if (!match) return undefined;
  const source = `${match[1] ?? ""}${match[3]}${match[4]}`;
  if (!splitTags(bare(source)).words || answerLabelOf(text, { isLabelled: true })) return undefined;
  const rest = text
    .slice(match[0].length)
    .split("\n", 1)[0]!
    .replace(/^\s*(<br ?\/?>|\\$|[-–—] )?/, "")
    .trim();
  return { source, length: match[0].split("\n").length, isBold: match[2]!.length > 1, rest };
}

/** `container` names the list item or the quote that the paragraph opens, and `number` is such an item's. */
function* paragraphBlocks(
  lines: string[],
  start: number,
  { container = "", number = "", following = "" },
): Generator<Block> {
  let covered = 0;
  for (const { from, to } of splitParagraph(lines.map(bare), bare(following))) {
    if (to <= covered) continue;
    const first = Math.max(from, covered);
    const within = first === 0 ? container : "";
    const emphasis = emphasised(lines.slice(first, first + 8));
    const isLabelled = splitTags(bare(lines[first]!)).isLabelled;
    const isRunIn =
      emphasis &&
      (/[?？]/.test(emphasis.source) || (within === "li" && !/:$/.test(emphasis.source))) &&
      !/^[\p{Ll},.]/u.test(emphasis.rest);
    const stands = emphasis && (!emphasis.rest || isRunIn);
    covered = stands ? first + emphasis.length : to;
    const source = stands ? emphasis.source : joinLines(lines.slice(first, to).map((line) => line.trim()));
    // Only what could be a question is worth parsing.
    const words = stands || isLabelled || within || /[?？؟]|^\d/.test(source) ? titleOf(source) : source;
    const style = stands ? `${emphasis.isBold ? "bold" : "italic"}${emphasis.rest ? " run-in" : ""}` : "";
    yield {
      text: first === 0 ? number + words : words,
      start: start + first,
      end: start + covered,
      kind: style === "bold" && !within ? "lead" : style || within ? "styled" : "plain",
      look: within + style || (first === 0 ? "paragraph" : "line"),
      ...(stands && emphasis.rest && { rest: emphasis.rest }),
    };
  }
}

/** A row of two cells, or of a number and two, could be a question and its answer. */
function rowBlock(tokens: Token[], index: number): Block | undefined {
  const cells: string[] = [];
  for (let at = index; tokens[at]!.type !== "tr_close"; at++)
    if (tokens[at]!.type === "inline") cells.push(tokens[at]!.content);
  const [question, rest, ...others] =
    cells.length === 3 && /^\d+\.?$/.test(cells[0]!) ? cells.slice(1) : cells;
  const [start, end] = tokens[index]!.map!;
  if (!question || !rest || others.length > 0) return undefined;
  return { text: titleOf(question), start, end, kind: "styled", look: "cell", rest };
}

/** Items that are all written `1.` are counted by their order. */
function itemCounts(tokens: Token[]): Map<Token, number> {
  const counts = new Map<Token, number>();
  const last: (Token | undefined)[] = [];
  for (const token of tokens) {
    if (token.type === "ordered_list_open") last[token.level + 1] = undefined;
    if (token.type !== "list_item_open" || !token.info) continue;
    const before = last[token.level];
    counts.set(token, before?.info === token.info ? counts.get(before)! + 1 : Number(token.info));
    last[token.level] = token;
  }
  return counts;
}

/**
 * The blocks of a Markdown text. What is not for reading (comments, the table of contents) is blanked, so that the
 * other lines keep their places.
 */
export function outlineMarkdown(markdown: string, placeOf: Outline["placeOf"]): Outline {
  const environment: Env = {};
  const tokens = blockParser.parse(markdown, environment);
  const lines = inlineReferences(markdown, environment.references).split("\n");
  const blocks: Block[] = [];
  const folds: Block[] = [];
  const add = (block?: Block): void => void (block?.text && blocks.push(block));

  const counts = itemCounts(tokens);

  function addParagraph(content: string, start: number, end: number, opener?: Token): void {
    const lead = readLead(content);
    if (lead) {
      const text = titleOf(lead.unmarked);
      const isHint = FOLD_HINT.test(text);
      if (isHint) lines.fill("", start, end);
      const block: Block = { text: text || "…", start, end, kind: "lead", look: lead.look };
      if (!isHint) add(block);
      if (lead.look.startsWith("fold")) folds.push(block);
    } else if (content === FOLD_END) Object.assign(folds.pop() ?? {}, { until: start });
    else if (/^\[\[?_?toc_?\]\]?$/i.test(content)) lines.fill("", start, end);
    else {
      const own = lines
        .slice(start, end)
        .map((line) =>
          line.replace(opener ? /^[\s>]*(([-*+]|\d+[.)])\s+)?(\[![\w-]+\][-+]? )?/ : /^\s+/, ""),
        );
      const context = {
        container: opener?.tag,
        number: opener?.info && `${counts.get(opener)}. `,
        following: lines[end + 1],
      };
      for (const block of paragraphBlocks(own, start, context)) add(block);
    }
  }

  for (const [index, { type, tag, level: depth, map, content }] of tokens.entries()) {
    if (!map || !lines[map[0]]) continue;
    const [start, end] = map;
    const inner = tokens[index + 1]?.content ?? "";
    const opener =
      depth > 0 && /^(list_item|blockquote)_open$/.test(tokens[index - 1]!.type)
        ? tokens[index - 1]
        : undefined;
    const isOuter = depth === 0 || (opener !== undefined && depth <= 2);
    if (type === "heading_open" && depth === 0 && inner.length <= MAX_TITLE_CHARACTERS) {
      const anchor = OWN_ANCHOR.exec(inner)?.[1];
      add({ text: titleOf(inner), start, end, kind: "heading", level: Number(tag[1]), look: tag, anchor });
    } else if (type === "heading_open" && isOuter)
      add({ text: titleOf(inner), start, end, kind: "styled", look: `inner ${tag}` });
    else if (type.endsWith("list_open") && depth === 0 && isContents(lines.slice(start, end)))
      lines.fill("", start, end);
    else if (type === "paragraph_open" && (isOuter || readLead(inner) || inner === FOLD_END))
      addParagraph(inner, start, end, opener);
    // A link's address now stands where it is used. A footnote that nothing refers to looks the same, and stays.
    else if (type === "reference_definition" && !/^\s*\[\^/.test(lines[start]!)) lines.fill("", start, end);
    else if (type === "tr_open" && depth === 2 && tokens[index - 1]!.type !== "thead_open")
      add(rowBlock(tokens, index));
    else if (
      type === "thead_open" &&
      /^\|?[\s*]*(#.*)?(Q|Questions?)[\s*]*\|[\s*]*(A|Answers?)[\s*|]*$/i.test(lines[start]!.slice(0, 200))
    ) {
      add({ text: "Questions", start, end: start + 2, kind: "lead", look: "table head" });
    } else if (type === "html_block" && depth === 0) {
      if (/^<!--(?:(?!-->)[^]){0,5000}-->$/.test(content.trim())) lines.fill("", start, end);
      else add(htmlHeading(content, start));
    }
  }
  const unmarked = lines.map((line) => (readLead(line)?.unmarked ?? line).replace(FOLD_END, ""));
  return { format: "markdown", lines: unmarked, blocks, placeOf };
}

/** The outline of Markdown that was made from a file's lines. */
export function outlineConverted(lines: SourceLine[]): Outline {
  const placeOf: Outline["placeOf"] = (first, last) => ({
    startLine: lines[first]?.number,
    endLine: lines[last]?.number,
  });
  return outlineMarkdown(lines.map(({ text }) => text).join("\n"), placeOf);
}
