import { eastAsianWidth } from "get-east-asian-width";
import { withoutTerminalCodes } from "../../core/terminal-codes.ts";

/** Controls that could move the cursor, retitle the window or reorder a line. Line ends and tabs are not among them. */
const CONTROLS = /(?![\n\t])[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu;

/** Users' text as it may reach a terminal. */
export function printable(text: string): string {
  return withoutTerminalCodes(text).replace(CONTROLS, "");
}

function columnsOf(character: string): number {
  return /[\p{Mn}\p{Me}\p{Cf}]/u.test(character) ? 0 : eastAsianWidth(character.codePointAt(0) ?? 0);
}

/** `width` is in a terminal's columns, of which a Chinese character takes two. */
export function oneLine(text: string, width = Infinity): string {
  const line = printable(text).replace(/\s+/g, " ").trim();
  if (line.length * 2 <= width) return line;
  let [columns, fitting] = [0, 0];
  for (const character of line) {
    columns += columnsOf(character);
    if (columns > width) return `${line.slice(0, fitting)}…`;
    if (columns < width) fitting += character.length;
  }
  return line;
}

let isLineOpen = false;

/** Adds no line break. */
export function printPart(text: string): void {
  process.stdout.write(printable(text));
  if (text) isLineOpen = !text.endsWith("\n");
}

export function print(text = ""): void {
  printPart(`${text}\n`);
}

/** What a warning needs before it, so as not to run on from an answer that is being streamed. */
export function warningLead(): string {
  return isLineOpen && process.stdout.isTTY ? "\n" : "";
}

/** JSON that reads back exactly, with the controls that `JSON.stringify` leaves bare escaped too. */
export function toJson(value: unknown, indent?: number): string {
  return JSON.stringify(value, null, indent).replace(
    CONTROLS,
    (control) => `\\u${control.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

export function printJson(value: unknown): void {
  print(toJson(value, 2));
}
