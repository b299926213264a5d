import { answerLabelOf, isQuestion, splitTags } from "./question-signs.ts";

/** Some lines of a paragraph; `to` is exclusive. */
export interface Piece {
  from: number;
  to: number;
}

const MAX_QUESTION_LINES = 8;
/** A shorter line was ended by its writer, and not by the margin. */
const FULL_LINE = 50;
const SPACELESS = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}，、]/u;

export function wraps(line: string, next: string): boolean {
  if (/[.!?:。！？：]["'”)]?$/.test(line.slice(-2))) return /^\p{Ll}/u.test(next) && !/[?？]$/.test(line);
  return !/^\p{Lu}/u.test(next) || line.length >= FULL_LINE;
}

export function joinLines(lines: string[]): string {
  const glue = (line: string, index: number): string =>
    index === 0 || (SPACELESS.test(line[0] ?? "") && SPACELESS.test(lines[index - 1]!.slice(-1))) ? "" : " ";
  return lines.map((line, index) => glue(line, index) + line).join("");
}

const opensAnswer = (line: string): boolean => answerLabelOf(line, { isLabelled: true }) !== undefined;

function isTagged(line: string): boolean {
  const { isLabelled, number, bullet } = splitTags(line);
  return isLabelled || bullet !== undefined || number !== undefined;
}

/**
 * Cuts a paragraph's trimmed lines wherever a question could start or end. A question with a number or a label may
 * hold several sentences. `following` is the first line of the next paragraph.
 */
export function splitParagraph(lines: string[], following = ""): Piece[] {
  const opens = lines.map((line) => isTagged(line) || opensAnswer(line));

  function endOfTagged(from: number): number | undefined {
    let limit = from + 1;
    while (limit < lines.length && limit < from + MAX_QUESTION_LINES && !opens[limit]) limit++;
    if (splitTags(lines[from]!).isLabelled && opensAnswer(lines[limit] ?? following)) return limit;
    if (isQuestion(lines[limit - 1]!)) return limit;
    const asking = lines.slice(from, limit).findIndex(isQuestion);
    return asking < 0 ? undefined : from + asking + 1;
  }

  const pieces: Piece[] = [];
  for (let from = 0; from < lines.length; from = pieces.at(-1)!.to) {
    let to = from + 1;
    const tagged = opens[from] && !opensAnswer(lines[from]!) ? endOfTagged(from) : undefined;
    while (!tagged && to < lines.length && !opens[to] && wraps(lines[to - 1]!, lines[to]!)) to++;
    pieces.push({ from, to: tagged ?? to });
  }
  return pieces;
}
