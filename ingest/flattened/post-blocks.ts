import type { ThreadPost } from "../../core/thread.ts";
import { toMarkdown } from "../markup/to-markdown.ts";
import { guessLanguage } from "./code-language.ts";
import { restoreInCode, restoreInProse } from "./restore-at.ts";
import type { TaggedLine } from "./tagger.ts";

const FENCE = /^\s*(?:`{3,}|~{3,})/;
const OPENING_FENCE = /^\s*(`{3,}|~{3,}) ?([\w+#-]*)$/;
const LIST_ITEM = /^\s*([-*•]|\d+[.)]) /;
const OPENING_LENGTHS = [40, 80, 160, 320];

/** A paragraph, with the lines that it was wrapped over, or a run of code. */
export interface Block {
  code: boolean;
  lines: string[];
  /** As a fence that survived in the page names it. */
  language?: string;
  /** Another post may start here. */
  doubted?: boolean;
}

/** A line for which `isDoubted` holds opens a block, unless a fence that survived holds it. */
export function blocksOfPost(lines: TaggedLine[], isDoubted: (line: TaggedLine) => boolean): Block[] {
  const blocks: Block[] = [];
  let open: Block | undefined;
  let fence: string | undefined;
  for (const line of lines) {
    const { text, blankBefore } = line;
    const doubted = fence === undefined && blocks.length > 0 && isDoubted(line);
    const [, marker, language] = OPENING_FENCE.exec(text) ?? [];
    if (fence !== undefined && text.trim() === fence) {
      fence = open = undefined;
    } else if (fence === undefined && marker) {
      fence = marker;
      blocks.push((open = { code: true, lines: [], language: language || undefined, doubted }));
    } else {
      // As prose, a line that opens like a fence would swallow the rest of the post.
      const code = fence !== undefined || line.code > 0.5 || FENCE.test(text);
      const goesOn = code || (line.continues > 0.5 && !blankBefore && !LIST_ITEM.test(text));
      if (open?.code !== code || !goesOn || doubted) blocks.push((open = { code, lines: [], doubted }));
      else if (blankBefore) open.lines.push("");
      open.lines.push(code ? text : text.trim());
    }
  }
  return blocks.filter((block) => block.lines.length > 0);
}

/** `threadLanguage` is that of all the thread's code, which helps with a short block. */
export function postOf(blocks: Block[], threadLanguage: string | undefined): ThreadPost {
  const texts = blocks.map((block) =>
    block.code ? fenced(block, threadLanguage) : restoreInProse(block.lines.join(" "), threadLanguage),
  );
  const body = texts.join("\n\n");
  const doubted = texts.filter((_, index) => blocks[index]!.doubted);
  const doubtfulCuts = doubted.length > 0 ? openingsOf(body, doubted) : [];
  return { body, ...(doubtfulCuts.length > 0 && { doubtfulCuts }) };
}

/** How some blocks of a post begin once it is cleaned: with just enough text to be found again. */
function openingsOf(body: string, blocks: string[]): string[] {
  const clean = (markdown: string): string => toMarkdown(markdown, "markdown").toWellFormed();
  const text = clean(body);
  let at = 0;
  return blocks.flatMap((block) => {
    const found = text.indexOf(`\n\n${clean(block)}`, at);
    if (found < 0) return [];
    at = found + 2;
    const openings = OPENING_LENGTHS.map((length) =>
      text.slice(at, at + length).replace(/\p{Surrogate}$/u, ""),
    );
    return openings.find((opening) => text.indexOf(opening) === at) ?? openings.slice(-1);
  });
}

function fenced(block: Block, threadLanguage: string | undefined): string {
  const guess = guessLanguage(block.lines, threadLanguage);
  const code = restoreInCode(block.lines, guess ?? threadLanguage).join("\n");
  const longestRun = (code.match(/`+/g) ?? []).reduce((longest, run) => Math.max(longest, run.length), 2);
  const fence = "`".repeat(longestRun + 1);
  return `${fence}${block.language ?? guess ?? ""}\n${code}\n${fence}`;
}
