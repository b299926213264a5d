import { fencedRanges } from "../../markup/fences.ts";
import { ANSWER_LABEL, isQuestion, QUESTION_LABEL } from "./questions.ts";
import type { Part } from "./sections.ts";

const MAX_HEADING_CHARACTERS = 80;
const MAX_QUESTION_CHARACTERS = 200;
const RULE = /^([=\-~^*])\1{2,199}$/;

/** A few words that are no sentence, or a question. */
function isLabel(line: string): boolean {
  if (line.length > MAX_HEADING_CHARACTERS || !/^\p{Lu}/u.test(line)) return false;
  return line.endsWith("?") || (line.split(" ").length <= 8 && !/[.:!](\s|$)/.test(line));
}

/** Whether a short line with a blank one above it reads as a heading. */
function isHeading(line: string, standsAlone: boolean, nextParagraph: string): boolean {
  if (!/\p{L}{2}/u.test(line) || /[,;{}=|<>\t]/.test(line)) return false;
  if (/^\p{Lu}[\p{Lu}\d &/'()-]{3,}:?$/u.test(line))
    return standsAlone || line.length <= MAX_HEADING_CHARACTERS / 2;
  if (!standsAlone) return false;
  const words = line.split(" ").length;
  if (/^\d{1,2}(\.\d{1,2})*\.? +\p{Lu}/u.test(line)) {
    // A numbered sentence is a step in a list, but its longer words have no capitals.
    return words <= 12 && !(line.endsWith(".") && / \p{Ll}{5}/u.test(line));
  }
  // Notes are often a row of such lines, and then they are the text.
  return isLabel(line) && nextParagraph !== "" && !isLabel(nextParagraph);
}

/** A question after `Q:`, or one sentence that asks at the top of a paragraph. */
function opensQuestion(line: string, above: string): boolean {
  if (line.length > MAX_QUESTION_CHARACTERS) return false;
  if (QUESTION_LABEL.test(line)) return true;
  return (
    !above &&
    isQuestion(line) &&
    line.split(" ").length >= 3 &&
    /^(\d{1,3}[.)] )?\p{Lu}(?!.*[.?!] \p{Lu})/u.test(line)
  );
}

/** The heading at `index`, if there is one, and how many lines it takes. */
function headingAt(lines: string[], index: number): { title: string; length: number } | undefined {
  const line = lines[index]!.trim();
  const [above = "", below = ""] = [lines[index - 1]?.trim(), lines[index + 1]?.trim()];
  if (opensQuestion(line, above)) {
    // A labelled question may be wrapped, and then runs to its answer's label.
    const next = lines.slice(index + 1, index + 6).map((one) => one.trim());
    const end = next.findIndex((one) => !one || ANSWER_LABEL.test(one) || QUESTION_LABEL.test(one));
    const rest = next.slice(0, ANSWER_LABEL.test(next[end] || next[end + 1] || "") ? end : 0);
    return RULE.test(below)
      ? { title: line, length: 2 }
      : { title: [line, ...rest].join(" "), length: 1 + rest.length };
  }
  if (!line || line.length > MAX_HEADING_CHARACTERS || above) return undefined;
  if (RULE.test(line)) {
    return below && below.length <= MAX_HEADING_CHARACTERS && lines[index + 2]?.trim() === line
      ? { title: below, length: 3 }
      : undefined;
  }
  if (RULE.test(below)) return { title: line, length: 2 };
  if (/^[#=]{1,6} +\S/.test(lines[index]!)) return { title: line.replace(/^[#=]+ +/, ""), length: 1 };
  const isTitle = index === 0 && !below && isLabel(line) && lines[2] && headingAt(lines, 2);
  return isTitle || isHeading(line, !below, (lines[index + 2] || lines[index + 3] || "").trim())
    ? { title: line, length: 1 }
    : undefined;
}

/** Plain text under its headings: questions, or lines that are underlined, numbered, in capitals, after `#`, or short and alone. */
export function* outlineText(text: string): Generator<Part> {
  const lines = text.split("\n");
  // A row of tildes is more often an underline than a fence, unless a blank line is above it.
  const fences = fencedRanges(
    text.replace(/(?<=[^\n]\n)~{4,}$/gm, (rule) => "-".repeat(rule.length)),
  ).reverse();
  let heading: Pick<Part, "title" | "titleLine"> = {};
  let start = 0;
  const partUpTo = (end: number): Part => ({
    ...heading,
    text: lines.slice(start, end).join("\n"),
    startLine: start + 1,
  });

  for (let index = 0, offset = 0; index < lines.length; offset += lines[index++]!.length + 1) {
    while (fences.length > 0 && fences.at(-1)!.end <= offset) fences.pop();
    if (index < start || (fences.at(-1)?.start ?? Infinity) <= offset) continue;
    const found = headingAt(lines, index);
    if (!found) continue;
    yield partUpTo(index);
    heading = { title: found.title, titleLine: index + 1 };
    start = index + found.length;
  }
  yield partUpTo(lines.length);
}
