import { CsvError, parse } from "csv-parse/sync";
import { badFile } from "../../files/file-errors.ts";
import { MAX_BYTES } from "../../files/limits.ts";
import { readText } from "../../files/text.ts";
import type { Reader } from "../reader.ts";
import { findDelimiter, findHeader, HEADER_ROWS, type Row } from "./columns.ts";
import { placeOf } from "./faq-table.ts";
import { findTable, noColumns, threadsInTable } from "./table.ts";

const UNCLOSED_QUOTE = "a quote is never closed. Close it, and double each quote inside a cell.";

/** `Question, Answer`: where the header has a space after each delimiter, that space is no part of a cell. */
function isSpaced(lines: string[], delimiter: string): boolean {
  const rows = lines.map((line, number) => ({ number, cells: line.split(delimiter) }));
  const names = findHeader(rows, { loosely: true })?.cells.slice(1) ?? [];
  return names.length > 0 && names.every((name) => name.startsWith(" "));
}

function parseRows(text: string, source: string, dialect: { delimiter: string; ltrim: boolean }): Row[] {
  const rows: Row[] = [];
  const fail = (row: number, problem: string): Error => badFile(placeOf({ source, sheet: "" }, row), problem);
  let start = 0;
  const bytes = Buffer.from(text);
  try {
    parse(bytes, {
      ...dialect,
      record_delimiter: "\n",
      skip_empty_lines: true,
      relax_column_count: true,
      // So that `a 5" disk` needs no quoting.
      relax_quotes: true,
      on_record(cells: string[], info) {
        const number = info.records + info.empty_lines;
        // The parser then also forgives a quote that runs on into the next row, and leaves it in the cell.
        const ranOn = (cell: string): boolean =>
          cell.startsWith('"') &&
          cell.includes("\n") &&
          !bytes.toString("utf8", start, info.bytes).includes(`"${cell.replaceAll('"', '""')}"`);
        if (cells.some(ranOn)) throw fail(number, UNCLOSED_QUOTE);
        start = info.bytes;
        rows.push({ number, cells });
        return null;
      },
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const problem =
      error.code === "CSV_QUOTE_NOT_CLOSED" ? UNCLOSED_QUOTE : "its quotes are misplaced. Mend them.";
    throw fail(Number(error.records) + Number(error.empty_lines) + 1, problem);
  }
  return rows;
}

/** A table of comma-, semicolon- or tab-separated values. */
export const read: Reader = async function* (file, options) {
  const { source } = file;
  const whole = await readText(file, options, MAX_BYTES.table);
  if (!whole.trim()) return;
  const declared = /^"?sep=(.)"?[,;\t]*\n/i.exec(whole);
  const text = whole.slice(declared?.[0].length);
  const top = (text.slice(0, 65_536).match(/.*\n?/g) ?? [])
    .filter((line) => /\p{L}/u.test(line))
    .slice(0, HEADER_ROWS);
  const delimiter = declared?.[1] ?? findDelimiter(top, { loosely: true });
  if (!delimiter)
    throw noColumns(
      source,
      top.slice(0, 1).map((line) => line.trim()),
    );

  const rows = parseRows(text, source, { delimiter, ltrim: isSpaced(top, delimiter) });
  const found = findTable(rows);
  const table = found && { ...found, source, sheet: "" };
  const overfull = table?.rows.find(({ cells }) =>
    cells.slice(table.header.cells.length).some((cell) => cell.trim()),
  );
  if (table && overfull) {
    const counts = `it has ${overfull.cells.length} cells, but the header has ${table.header.cells.length}`;
    throw badFile(
      placeOf(table, overfull.number),
      `${counts}. Quote each cell that holds ${JSON.stringify(delimiter)}.`,
    );
  }
  const threads = table && (await threadsInTable(table, options));
  if (!threads) throw noColumns(source, rows[0]?.cells);
  yield* threads;
};
