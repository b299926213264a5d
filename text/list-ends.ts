import type { MarkdownIt, StateBlock } from "markdown-it";

/** A longer line may have been broken by the margin. */
const FULL_LINE = 60;

function startsAfterList(state: StateBlock, line: number, _end: number, isProbe: boolean): boolean {
  if (!isProbe || state.listIndent < 0 || state.sCount[line]! > state.listIndent) return false;
  const textOf = (at: number): string =>
    state.src.slice(state.bMarks[at]! + state.tShift[at]!, state.eMarks[at]).trimEnd();
  const above = textOf(line - 1);
  const isEnded =
    /[.!?。！？]["')]?$/.test(above.slice(-2)) || (above.length < FULL_LINE && !/[,:]$/.test(above));
  return isEnded && /^[*_"]{0,3}[\p{Lu}\p{Lo}]/u.test(textOf(line));
}

/** Markdown joins an unindented line to the list item above it. People who start a new sentence there mean a paragraph. */
export function endListsAtNewSentences(parser: MarkdownIt): void {
  parser.block.ruler.before("paragraph", "after_list", startsAfterList, { alt: ["paragraph"] });
}
