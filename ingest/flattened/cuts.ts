import { QuothError } from "../../core/errors.ts";
import type { Cut, Role, Thread, ThreadPost } from "../../core/thread.ts";
import { isRelatedLine } from "./page-lines.ts";

export type CutEdit =
  /** Starts a post at the line: an answer, unless the role says otherwise. */
  | { action: "split"; line: number; role?: Role }
  /** Makes the post that starts at the line part of the post before it. */
  | { action: "join"; line: number }
  | { action: "role"; line: number; role: Role };

export function cutsOf(threads: Thread[]): Cut[] {
  const cutAt = (role: Role, { startLine }: ThreadPost): Cut[] =>
    startLine === undefined ? [] : [{ role, startLine }];
  return threads.flatMap(({ question, answers }) => [
    ...cutAt("question", question),
    ...answers.flatMap((answer) => cutAt("answer", answer)),
  ]);
}

/** The cuts of the page `text` after one edit, in order. */
export function editCuts(cuts: Cut[], edit: CutEdit, text: string): Cut[] {
  const lines = linesOf(text);
  checkLine(edit.line, lines);
  const existing = cuts.find((cut) => cut.startLine === edit.line);
  const others = cuts.filter((cut) => cut !== existing);
  if (!existing && edit.action !== "split")
    refuse(`No post starts at line ${edit.line}. Name a post's first line.`);
  if (edit.action === "join") {
    const isFirst = !lines.slice(0, edit.line - 1).some((line) => line.trim() !== "" && !isRelatedLine(line));
    if (isFirst)
      refuse(`The post at line ${edit.line} is the first, with none before it to join. Name a later one.`);
    return others;
  }
  const cut = { role: edit.role ?? existing?.role ?? "answer", startLine: edit.line };
  return [...others, cut].sort((a, b) => a.startLine - b.startLine);
}

/** Throws unless each cut stands on a line of its own at which a post of `text` can start. */
export function checkCuts(cuts: Cut[], text: string): void {
  const lines = linesOf(text);
  const seen = new Set<number>();
  for (const { startLine } of cuts) {
    checkLine(startLine, lines);
    if (seen.has(startLine)) refuse(`Two posts start at line ${startLine}. Remove one of them.`);
    seen.add(startLine);
  }
}

function linesOf(text: string): string[] {
  return text.replace(/\n$/, "").split("\n");
}

function checkLine(number: number, lines: string[]): void {
  const line = lines[number - 1];
  if (line === undefined)
    refuse(`The document has no line ${number}. Name a line from 1 to ${lines.length}.`);
  if (line.trim() === "") refuse(`Line ${number} is blank. Name a post's first line of text.`);
  if (isRelatedLine(line))
    refuse(`Line ${number} is the "Related" line, which is in no post. Name a line of a post.`);
}

function refuse(message: string): never {
  throw new QuothError("invalid_request", message);
}
