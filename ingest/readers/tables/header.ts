import { isUsualName, nameKey, nameScore } from "../records/field-names.ts";

/** A table's row, numbered from 1 as a spreadsheet shows it. */
export interface Row {
  number: number;
  cells: string[];
}

/** How far down a header is looked for, below titles and notes. */
export const HEADER_ROWS = 30;
const DELIMITERS = [",", ";", "\t", "|"];

/** `loosely` also takes names such as `Customer question` or `Answer (EN)`. */
function namesColumns(cells: string[], loosely: boolean): boolean {
  const keys = cells.map(nameKey);
  const named = (...roles: Parameters<typeof nameScore>[1][]): string[] =>
    cells.filter((cell) =>
      roles.some(
        (role) => (loosely || isUsualName(cell, role)) && nameScore(cell.trim(), role) > (loosely ? 0 : 6),
      ),
    );
  const answers = named("answer", "replies");
  const isFaq = answers.length > 0 && named("question", "title").some((cell) => !answers.includes(cell));
  return (
    isFaq || (keys.includes("body") && keys.some((key) => ["posttypeid", "parentid", "title"].includes(key)))
  );
}

/** The first of a table's rows that names a question and an answer. Usual names win over a title that resembles them. */
export function findNamedHeader(rows: Row[], { loosely }: { loosely: boolean }): Row | undefined {
  const top = rows.slice(0, HEADER_ROWS);
  const isLabel = (cell: string): boolean => !/[?？]\s*$|[.!]\s*$/.test(cell) || cell.length < 20;
  return (
    top.find(({ cells }) => namesColumns(cells, false)) ??
    top.find(({ cells }) => loosely && cells.every(isLabel) && namesColumns(cells, true))
  );
}

const rowsOf = (lines: string[], delimiter: string): Row[] =>
  lines.map((line, number) => ({ number, cells: line.split(delimiter, 1000) }));

/** The delimiter that makes a header with known names out of one of the first lines. */
export function findDelimiter(lines: string[], { loosely }: { loosely: boolean }): string | undefined {
  const giving = (loosely: boolean): string | undefined =>
    DELIMITERS.find((delimiter) => findNamedHeader(rowsOf(lines, delimiter), { loosely }));
  return giving(false) ?? (loosely ? giving(true) : undefined);
}

/** The delimiter that cuts the most lines into one number of cells. Prose has commas, so the rarer signs win a tie. */
export function guessDelimiter(text: string): string {
  const lines = text.replace(/"[^"]*"/g, "").split("\n", HEADER_ROWS);
  const agreeing = DELIMITERS.map((delimiter) => {
    const widths = rowsOf(lines, delimiter)
      .map(({ cells }) => cells.length)
      .filter((width) => width > 1);
    return Math.max(0, ...widths.map((width) => widths.filter((other) => other === width).length));
  });
  return DELIMITERS[agreeing.lastIndexOf(Math.max(...agreeing))]!;
}
