import type { ThreadPost } from "../../core/thread.ts";
import { toMarkdown } from "../markup/to-markdown.ts";
import { jointOf } from "./broken-sentences.ts";
import { guessLanguage } from "./code-language.ts";
import { indentCode } from "./indent-code.ts";
import { restoreInCode, restoreInProse } from "./restore-at.ts";
import type { TaggedLine } from "./tagger.ts";

const FENCE = /^\s*(?:`{3,}|~{3,})/;
const OPENING_FENCE = /^\s*(`{3,}|~{3,}) ?([\w+#-]*)$/;
const LIST_ITEM = /^\s*([-*•]|\d+[.)]) /;
const OPENING_LENGTHS = [40, 80, 160, 320];

/** A paragraph, with the lines that it was wrapped over, or a run of code. */
export interface Block {
  code: boolean;
  /** In a paragraph, each opens with the space that parts it from the one before, if any does. */
  lines: string[];
  /** Its fence survived in the page, and so did its layout. */
  fenced?: boolean;
  /** As that fence names it. */
  language?: string;
  /** Another post may start here. */
  doubted?: boolean;
  startLine: number;
  endLine: number;
}

/** A line for which `isDoubted` holds opens a block, unless a fence that survived holds it. */
export function blocksOfPost(lines: TaggedLine[], isDoubted: (line: TaggedLine) => boolean): Block[] {
  const blocks: Block[] = [];
  const commented = blockCommentLines(lines);
  let open: Block | undefined;
  let fence: string | undefined;
  for (const line of lines) {
    const { text, blankBefore, number } = line;
    const doubted = fence === undefined && blocks.length > 0 && isDoubted(line);
    const opening = { doubted, startLine: number, endLine: number };
    const [, marker, language] = OPENING_FENCE.exec(text) ?? [];
    if (fence !== undefined && text.trim() === fence) {
      fence = open = undefined;
    } else if (fence === undefined && marker) {
      fence = marker;
      blocks.push(
        (open = { code: true, lines: [], fenced: true, language: language || undefined, ...opening }),
      );
    } else {
      // As prose, a line that opens like a fence would swallow the rest of the post.
      const code = fence !== undefined || line.code > 0.5 || commented.has(line) || FENCE.test(text);
      const joint = open && !open.code && !doubted ? jointAfter(open, line, code) : undefined;
      if (open && joint !== undefined) open.lines.push(joint + text.trim());
      else if (open?.code && code && !doubted) open.lines.push(...(blankBefore ? [""] : []), text);
      else blocks.push((open = { code, lines: [code ? text : text.trim()], ...opening }));
    }
    blocks.at(-1)!.endLine = number;
  }
  return blocks.filter((block) => block.lines.length > 0);
}

/** A long comment reads like prose, but its marks show that it is code. One that never closes shows nothing. */
function blockCommentLines(lines: TaggedLine[]): Set<TaggedLine> {
  const commented = new Set<TaggedLine>();
  let open: TaggedLine[] | undefined;
  for (const line of lines) {
    if (/^\s*\/\*/.test(line.text)) open = [];
    open?.push(line);
    if (!line.text.includes("*/")) continue;
    if (line.text.endsWith("*/")) for (const inside of open ?? []) commented.add(inside);
    open = undefined;
  }
  return commented;
}

function jointAfter(paragraph: Block, line: TaggedLine, code: boolean): string | undefined {
  if (line.blankBefore || LIST_ITEM.test(line.text) || FENCE.test(line.text)) return undefined;
  const joint = jointOf(paragraph.lines.at(-1)!.trim(), line.text.trim(), code);
  return joint ?? (!code && line.continues > 0.5 ? " " : undefined);
}

/** `threadLanguage` is that of all the thread's code, which helps with a short block. */
export function postOf(blocks: Block[], threadLanguage: string | undefined): ThreadPost {
  const texts = blocks.map((block) =>
    block.code ? fenced(block, threadLanguage) : restoreInProse(block.lines.join(""), threadLanguage),
  );
  const body = texts.join("\n\n");
  const text = cleaned(body);
  const doubtfulCuts: string[] = [];
  const blockLines: NonNullable<ThreadPost["blockLines"]> = [];
  for (const [i, { doubted, startLine, endLine }] of blocks.entries()) {
    const last = blockLines.at(-1);
    const gap = last ? text.indexOf(`\n\n${cleaned(texts[i]!)}`, last[0]) : -1;
    // Cleaning may have joined it to the block before.
    if (last && gap < 0) last[2] = endLine;
    else blockLines.push([last ? gap + 2 : 0, startLine, endLine]);
    if (doubted && gap >= 0) doubtfulCuts.push(openingAt(text, gap + 2));
  }
  return {
    body,
    ...(doubtfulCuts.length > 0 && { doubtfulCuts }),
    ...(blockLines.length > 1 && { blockLines }),
  };
}

const cleaned = (markdown: string): string => toMarkdown(markdown, "markdown").toWellFormed();

/** Just enough of the text from here on to find the place again. */
function openingAt(text: string, at: number): string {
  const openings = OPENING_LENGTHS.map((length) =>
    text.slice(at, at + length).replace(/\p{Surrogate}$/u, ""),
  );
  return openings.find((opening) => text.indexOf(opening) === at) ?? openings.at(-1)!;
}

function fenced(block: Block, threadLanguage: string | undefined): string {
  const guess = guessLanguage(block.lines, threadLanguage);
  const restored = restoreInCode(block.lines, guess ?? threadLanguage);
  const code = (block.fenced ? restored : indentCode(restored, guess)).join("\n");
  const longestRun = (code.match(/`+/g) ?? []).reduce((longest, run) => Math.max(longest, run.length), 2);
  const fence = "`".repeat(longestRun + 1);
  return `${fence}${block.language ?? guess ?? ""}\n${code}\n${fence}`;
}
