/** Offsets into a text; `end` is exclusive. */
export interface Range {
  start: number;
  end: number;
}

const FENCE_LINE = /^[ \t>]*((?:[-*+]|\d{1,9}[.)])[ \t]+)?(`{3,}|~{3,})(.*)/gm;
/** Markdown that was made from HTML may end a list item right after a closing fence. */
const END_TAGS = /^(<\/\w+>)*$/;

/** The fenced code blocks of a Markdown text, in order. One that is never closed runs to the end. */
export function fencedRanges(markdown: string): Range[] {
  const ranges: Range[] = [];
  let open: { start: number; fence: string } | undefined;
  for (const match of markdown.matchAll(FENCE_LINE)) {
    const [line, bullet, fence = "", info = ""] = match;
    if (!open) {
      if (fence[0] === "~" || !info.includes("`")) open = { start: match.index, fence };
    } else if (fence.startsWith(open.fence) && !bullet && END_TAGS.test(info.trim())) {
      ranges.push({ start: open.start, end: match.index + line.length - info.length });
      open = undefined;
    }
  }
  if (open) ranges.push({ start: open.start, end: markdown.length });
  return ranges;
}

/** The text with what stands in its fenced blocks blanked, fences too, so that offsets hold. */
export function withoutCode(markdown: string, blank = " "): string {
  let text = "";
  for (const { start, end } of fencedRanges(markdown))
    text += markdown.slice(text.length, start) + markdown.slice(start, end).replace(/[^\n]/g, blank);
  return text + markdown.slice(text.length);
}

/** The text with its code, but with the lines of its fences emptied. */
export function withoutFences(markdown: string): string {
  return markdown.replace(/^ {0,12}(?:```|~~~).*$/gm, "");
}

function backticksAround(code: string, least: number): string {
  let length = least;
  for (const [run] of code.matchAll(/`+/g)) length = Math.max(length, run.length + 1);
  return "`".repeat(length);
}

export function fencedCode(code: string, language: string): string {
  const fence = backticksAround(code, 3);
  return `${fence}${language}\n${code}\n${fence}`;
}

export function inlineCode(code: string): string {
  const ticks = backticksAround(code, 1);
  const pad = code.startsWith("`") || code.endsWith("`") ? " " : "";
  return ticks + pad + code + pad + ticks;
}

/** Data that was pasted from a chat may still stand in its code fence. The lines keep their numbers. */
export function withoutOuterFence(text: string): string {
  const opening = /^\s{0,20}```\w*[ \t]*(?=\n)/.exec(text)?.[0];
  const inner = opening ? text.slice(opening.length).trimEnd() : "";
  return inner.endsWith("\n```") ? opening!.replace(/[^\n]/g, "") + inner.slice(0, -3) : text;
}
