import type { QuothError } from "../../../core/errors.ts";
import type { Data } from "../json/data.ts";
import type { Threads } from "../json/service.ts";
import type { ReadOptions } from "../reader.ts";
import { parseFields } from "../records/chosen-fields.ts";
import { nameKey } from "../records/field-names.ts";
import { refusal, toRecordSet } from "../records/record-set.ts";
import { findNamedHeader, HEADER_ROWS, type Row } from "./header.ts";

export interface Table {
  source: string;
  /** Such as `sheet "Billing", `, to go before a row's number. */
  sheet: string;
  header: Row;
  /** Those below the header that hold anything. */
  rows: Row[];
}

const widthOf = ({ cells }: Row): number => cells.filter((cell) => cell.trim()).length;

/** Where no name is known: the first row that is about as wide as those below it. One that asks is no header. */
function guessHeader(rows: Row[]): Row {
  const top = rows.slice(0, HEADER_ROWS);
  const usual = top.map(widthOf).sort((a, b) => a - b)[top.length >> 1] ?? 0;
  const first = top.find((row) => widthOf(row) >= usual) ?? { number: 0, cells: [] };
  const isData = first.cells.some(
    (cell) => cell.length > 80 || /\S+ \S+ \S.*[?？]\s*$|\p{Lo}？$/u.test(cell),
  );
  return isData ? { number: first.number - 1, cells: first.cells.map(() => "") } : first;
}

export function findTable(all: Row[]): Pick<Table, "header" | "rows"> {
  const filled = all.filter((row) => widthOf(row) > 0);
  const header = findNamedHeader(filled, { loosely: true }) ?? guessHeader(filled);
  // Joining two exports repeats the header.
  const repeatsHeader = ({ cells }: Row): boolean =>
    header.cells.every((name, column) => name.trim() === (cells[column]?.trim() ?? ""));
  return { header, rows: filled.filter((row) => row.number > header.number && !repeatsHeader(row)) };
}

/** Columns of one name, as Jira gives a ticket's comments, are one field with several values. */
function toRecord(names: string[], { cells }: Row): Data {
  const record = new Map<string, string | string[]>();
  for (const [column, name] of names.entries()) {
    const [earlier, cell = ""] = [record.get(name), cells[column]];
    if (Array.isArray(earlier)) earlier.push(cell);
    else record.set(name, earlier === undefined ? cell : [earlier, cell]);
  }
  return Object.fromEntries(record);
}

/** A table's threads, or the error that says why it has none. */
export async function readTable(
  table: Table,
  options: ReadOptions,
): Promise<{ threads: Threads } | { error: QuothError }> {
  const { source, sheet, header, rows } = table;
  const names = header.cells.map((name, column) => name.trim() || `column ${column + 1}`);
  if (rows.length === 0 && findNamedHeader([header], { loosely: true })) return { threads: [] };
  const set = toRecordSet(
    rows.length,
    (index) => ({ number: rows[index]!.number, record: toRecord(names, rows[index]!) }),
    {
      chosen: options.fields ? parseFields(options.fields) : undefined,
      isTable: true,
    },
  );
  const keys = names.map(nameKey);
  const hasAnswers = set.reading.answer.some((path) => nameKey(path) !== "body") && !set.reading.isGuess;
  if (!options.fields && (keys.includes("answerbody") || (keys.includes("body") && !hasAnswers))) {
    const posts = (await import("../stack-exchange/data-explorer.ts")).readExplorerTable(table, options);
    if (posts) return { threads: posts };
  }
  return set.isReadable
    ? { threads: set.read({ source, sheet, headerRow: header.number, warn: options.warn }) }
    : { error: refusal(set, source, "a table with no question and answer columns") };
}
