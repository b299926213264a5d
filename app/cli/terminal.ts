import { withoutTerminalCodes } from "../../core/terminal-codes.ts";

/** Controls that could move the cursor, retitle the window or reorder a line. Line ends and tabs are not among them. */
const CONTROLS = /(?![\n\t])[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu;

/** Users' text as it may reach a terminal. */
export function printable(text: string): string {
  return withoutTerminalCodes(text).replace(CONTROLS, "");
}

export function oneLine(text: string, width = Infinity): string {
  const line = printable(text).replace(/\s+/g, " ").trim();
  return line.length > width ? `${line.slice(0, width - 1).toWellFormed()}…` : line;
}

export function print(text = ""): void {
  process.stdout.write(`${printable(text)}\n`);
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

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}
