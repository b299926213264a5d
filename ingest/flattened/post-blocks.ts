import { guessLanguage } from "./code-language.ts";
import { restoreInCode, restoreInProse } from "./restore-at.ts";
import type { TaggedLine } from "./tagger.ts";

const FENCE = /^\s*(?:`{3,}|~{3,})/;
const OPENING_FENCE = /^\s*(`{3,}|~{3,}) ?([\w+#-]*)$/;
const LIST_ITEM = /^\s*([-*•]|\d+[.)]) /;

/** A paragraph, with the lines that it was wrapped over, or a run of code. */
export interface Block {
  code: boolean;
  lines: string[];
  /** As a fence that survived in the page names it. */
  language?: string;
}

export function blocksOfPost(lines: TaggedLine[]): Block[] {
  const blocks: Block[] = [];
  let open: Block | undefined;
  let fence: string | undefined;
  for (const { text, blankBefore, ...line } of lines) {
    const [, marker, language] = OPENING_FENCE.exec(text) ?? [];
    if (fence !== undefined && text.trim() === fence) {
      fence = open = undefined;
    } else if (fence === undefined && marker) {
      fence = marker;
      blocks.push((open = { code: true, lines: [], language: language || undefined }));
    } else {
      // As prose, a line that opens like a fence would swallow the rest of the post.
      const code = fence !== undefined || line.code > 0.5 || FENCE.test(text);
      const goesOn = code || (line.continues > 0.5 && !blankBefore && !LIST_ITEM.test(text));
      if (open?.code !== code || !goesOn) blocks.push((open = { code, lines: [] }));
      else if (blankBefore) open.lines.push("");
      open.lines.push(code ? text : text.trim());
    }
  }
  return blocks.filter((block) => block.lines.length > 0);
}

/** `threadLanguage` is that of all the thread's code, which helps with a short block. */
export function markdownOf(blocks: Block[], threadLanguage: string | undefined): string {
  return blocks
    .map((block) =>
      block.code ? fenced(block, threadLanguage) : restoreInProse(block.lines.join(" "), threadLanguage),
    )
    .join("\n\n");
}

function fenced(block: Block, threadLanguage: string | undefined): string {
  const guess = guessLanguage(block.lines, threadLanguage);
  const code = restoreInCode(block.lines, guess ?? threadLanguage).join("\n");
  const longestRun = (code.match(/`+/g) ?? []).reduce((longest, run) => Math.max(longest, run.length), 2);
  const fence = "`".repeat(longestRun + 1);
  return `${fence}${block.language ?? guess ?? ""}\n${code}\n${fence}`;
}
