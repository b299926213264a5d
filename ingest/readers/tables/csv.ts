import { CsvError, parse } from "csv-parse/sync";
import { badFile } from "../../files/file-errors.ts";
import { MAX_BYTES } from "../../files/limits.ts";
import { readText } from "../../files/text.ts";
import { withoutOuterFence } from "../../../text/fences.ts";
import type { Reader } from "../reader.ts";
import { findDelimiter, findNamedHeader, guessDelimiter, HEADER_ROWS, type Row } from "./header.ts";
import { findTable, readTable } from "./table.ts";

const UNCLOSED_QUOTE = "a quote is never closed. Close it, and double each quote inside a cell.";

/** `Question, Answer`: where the header has a space after each delimiter, that space is no part of a cell. */
function isSpaced(lines: string[], delimiter: string): boolean {
  const rows = lines.map((line, number) => ({ number, cells: line.split(delimiter) }));
  const names = findNamedHeader(rows, { loosely: true })?.cells.slice(1) ?? [];
  return names.length > 0 && names.every((name) => name.startsWith(" "));
}

function parseRows(
  text: string,
  dialect: { delimiter: string; ltrim: boolean },
  fail: (row: number, problem: string) => void,
): Row[] {
  const rows: Row[] = [];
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
        if (cells.some(ranOn)) fail(number, UNCLOSED_QUOTE);
        start = info.bytes;
        // The parser's own array has room to spare.
        rows.push({ number, cells: [...cells] });
        return null;
      },
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const problem =
      error.code === "CSV_QUOTE_NOT_CLOSED" ? UNCLOSED_QUOTE : "its quotes are misplaced. Mend them.";
    fail(Number(error.records) + Number(error.empty_lines) + 1, problem);
  }
  return rows;
}

/** A table of comma-, semicolon- or tab-separated values. */
export const read: Reader = async function* (file, options) {
  const { source } = file;
  const whole = withoutOuterFence(await readText(file, options, MAX_BYTES.table));
  if (!whole.trim()) return;
  const declared = /^"?sep=(.)"?[,;\t]*\n/i.exec(whole);
  const text = whole.slice(declared?.[0].length);
  const top = (text.slice(0, 65_536).match(/.*\n?/g) ?? [])
    .filter((line) => /\p{L}/u.test(line))
    .slice(0, HEADER_ROWS);
  const named = findDelimiter(top, { loosely: true });
  const delimiter = declared?.[1] ?? named ?? guessDelimiter(text.slice(0, 65_536));
  const dialect = { delimiter, ltrim: isSpaced(top, delimiter) };
  // A flaw in a table of other data is none of Quoth's business.
  const isForgiving = !named && !options.fields;
  let flaw: Error | undefined;
  const fail = (row: number, problem: string): void => {
    flaw ??= badFile({ source, at: `row ${row}` }, problem);
    if (!isForgiving) throw flaw;
  };

  const table = { ...findTable(parseRows(text, dialect, fail)), source, sheet: "" };
  const width = table.header.cells.length;
  const overfull = table.rows.find(({ cells }) => cells.slice(width).some((cell) => cell.trim()));
  if (overfull) {
    const counts = `it has ${overfull.cells.length} cells, but the header has ${width}`;
    fail(overfull.number, `${counts}. Quote each cell that holds ${JSON.stringify(delimiter)}.`);
  }
  const result = await readTable(table, options);
  if ("error" in result) throw result.error;
  if (flaw) throw flaw;
  yield* result.threads;
};
