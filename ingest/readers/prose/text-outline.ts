import { fencedRanges } from "../../../text/fences.ts";
import { type Block, indentOf, type Outline } from "./outline.ts";
import { joinLines, splitParagraph } from "./paragraph.ts";
import { splitTags } from "./question-signs.ts";

const MAX_HEADING_CHARACTERS = 80;
const MAX_QUESTION_CHARACTERS = 200;
const MAX_TITLE_CHARACTERS = 300;
const OPENING_LINES = 12;
const LEAST_TITLE_WORDS = 6;
const STOP = /[.!?:,。！？：]$/;
const CAPITALS = /^\p{Lu}[\p{Lu}\d &/'()-]{3,}:?$/u;
const RULE = /^([=\-~^*])\1{2,199}$/;

/** A few words that are no sentence. */
function isLabel(line: string): boolean {
  return (
    line.length <= MAX_HEADING_CHARACTERS &&
    /^\p{Lu}/u.test(line) &&
    line.split(" ").length <= 8 &&
    !/[.:!?](\s|$)/.test(line)
  );
}

/** Whether a short line with a blank one above it reads as a heading. */
function isCaption(line: string, standsAlone: boolean, nextParagraph: string): boolean {
  if (line.length > MAX_HEADING_CHARACTERS || !/\p{L}{2}/u.test(line) || /[,;{}=|<>\t]/.test(line))
    return false;
  if (CAPITALS.test(line)) return standsAlone || line.length <= MAX_HEADING_CHARACTERS / 2;
  if (!standsAlone) return false;
  const words = line.split(" ").length;
  if (/^\d{1,2}(\.\d{1,2})*\.? +\p{Lu}/u.test(line)) {
    // A numbered sentence is a step in a list, but its longer words have no capitals.
    return words <= 12 && !(line.endsWith(".") && / \p{Ll}{5}/u.test(line));
  }
  // Notes are often a row of such lines, and then they are the text.
  return isLabel(line) && nextParagraph !== "" && !isLabel(nextParagraph.replace(/\?$/, ""));
}

/** Whether a first line that stands alone is the title. A sentence or a question is only if it is long, and captions follow. */
function isTitle(line: string, next: string, lines: string[]): boolean {
  const { isLabelled, number, bullet } = splitTags(line);
  const isTagged = isLabelled || number || bullet;
  if (line.length > MAX_TITLE_CHARACTERS || isTagged || !/^[\p{Lu}\p{Lo}]/u.test(line)) return false;
  const hasCaptions = lines.slice(1, OPENING_LINES).some((one) => CAPITALS.test(one.trim()));
  if (STOP.test(line)) return hasCaptions && line.split(" ").length >= LEAST_TITLE_WORDS;
  // One of a row of captions, or of short notes, is no title.
  return CAPITALS.test(line)
    ? !hasCaptions || line.includes(" ")
    : hasCaptions || !isLabel(next) || !isLabel(lines[4] ?? "");
}

/** The heading at `start` that is underlined or follows `#`, with the sign that tells its level. */
function markedHeading(
  lines: string[],
  start: number,
): { text: string; end: number; sign: string } | undefined {
  const [above, line = "", below = "", third] = [-1, 0, 1, 2].map((offset) => lines[start + offset]?.trim());
  const fits = (title: string): boolean =>
    title.length <= (title.endsWith("?") ? MAX_QUESTION_CHARACTERS : MAX_HEADING_CHARACTERS);
  if (above) return undefined;
  if (RULE.test(line))
    return below && fits(below) && third === line
      ? { text: below, end: start + 3, sign: line.slice(0, 2) }
      : undefined;
  if (!fits(line)) return undefined;
  if (RULE.test(below)) return { text: line, end: start + 2, sign: below[0]! };
  const [prefix, marks] = /^([#=]{1,6})\s+(?=\S)/.exec(lines[start]!) ?? [];
  return prefix ? { text: line.slice(prefix.length), end: start + 1, sign: `${marks} ` } : undefined;
}

/** The blocks in the lines from `start` to `end`, which are one paragraph in one type. */
export function plainBlocks(lines: string[], start: number, end: number): Block[] {
  const own = lines.slice(start, end).map((line) => line.trim());
  const following = lines[end]?.trim() ? lines[end] : (lines[end + 1] ?? "");
  return splitParagraph(own, following!.trim()).map(({ from, to }) => {
    const indent = indentOf(lines[start + from]!);
    const below = start + to < end ? lines[start + to]! : following!;
    const hangs = from === 0 && below.trim() !== "" && indentOf(below) > indent + 1;
    return {
      text: joinLines(own.slice(from, to)),
      start: start + from,
      end: start + to,
      kind: "plain",
      look: `${from === 0 ? "paragraph" : "line"} ${indent}`,
      indent,
      ...(hangs && { kind: "styled", look: `hanging ${indent}` }),
    };
  });
}

/** Plain text marks headings by underlines or `#`. Short lines that are numbered, in capitals or alone may be some too. */
export function outlineText(text: string): Outline {
  const lines = text.split("\n");
  // A row of tildes is more often an underline than a fence, unless a blank line is above it.
  const fences = fencedRanges(
    text.replace(/(?<=[^\n]\n)~{4,}$/gm, (rule) => "-".repeat(rule.length)),
  ).reverse();
  let offset = 0;
  const isProse = lines.map((line) => {
    while (fences.length > 0 && fences.at(-1)!.end <= offset) fences.pop();
    const isCode = (fences.at(-1)?.start ?? Infinity) <= offset;
    offset += line.length + 1;
    return !isCode && line.trim() !== "";
  });
  const blocks: Block[] = [];
  const levels = new Map<string, number>();

  for (let start = 0, end = 1; start < lines.length; start = end, end = start + 1) {
    if (!isProse[start]) continue;
    const heading = markedHeading(lines, start);
    if (heading) {
      const level = levels.get(heading.sign) ?? levels.size + 1;
      levels.set(heading.sign, level);
      blocks.push({
        text: heading.text,
        start,
        end: (end = heading.end),
        kind: "heading",
        level,
        look: heading.sign,
      });
      continue;
    }
    if (RULE.test(lines[start]!.trim())) continue;
    const line = lines[start]!.trim();
    const next = (lines[start + 2] || lines[start + 3] || "").trim();
    const standsAlone = !lines[start + 1]?.trim();
    if (blocks.length === 0 && standsAlone && next && isTitle(line, next, lines)) {
      // A statement may be an answer too, so it stays in the text.
      blocks.push({
        text: line,
        start,
        end: line.endsWith(".") ? start : end,
        kind: "heading",
        level: 0,
        look: "title",
      });
      continue;
    }
    const heads = !lines[start - 1]?.trim() && isCaption(line, standsAlone, next);
    if (!heads) while (isProse[end] && !RULE.test(lines[end]!.trim())) end++;
    for (const block of plainBlocks(lines, start, end))
      blocks.push(heads ? { ...block, isCaption: true } : block);
  }
  return {
    format: "text",
    lines,
    blocks,
    isUnstyled: true,
    placeOf: (first, last) => ({ startLine: first + 1, endLine: last + 1 }),
  };
}
