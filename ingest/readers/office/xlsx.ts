import readWorkbook from "read-excel-file/node";
import { QuothError } from "../../../core/errors.ts";
import { blamingFile } from "../../files/file-errors.ts";
import { MAX_BYTES, MAX_CELLS } from "../../files/limits.ts";
import { withUnixLineEnds } from "../../files/line-ends.ts";
import type { Reader } from "../reader.ts";
import { findTable, readTable } from "../tables/table.ts";
import { repack, unpackXml, type XmlParts } from "./archive.ts";

/** Formatting a whole row or column leaves empty cells all over a sheet, which would count toward its size. */
function withoutEmptyCells(xml: Buffer): Buffer {
  const text = xml.toString("latin1").replace(/<c r="[^<>]*\/>/g, "");
  return Buffer.from(text.replace(/<row r="[^<>]*(\/>|><\/row>)|<dimension [^<>]*\/>/g, ""), "latin1");
}

/** The library lays each sheet out in full, so one stray cell in a far corner would fill the memory. */
function countCells(parts: XmlParts): number {
  let cells = 0;
  for (const [name, xml] of parts) {
    if (/sharedStrings|calcChain/.test(name)) continue;
    let [rows, columns] = [0, 0];
    for (const [, letters = "", row] of xml.toString("latin1").matchAll(/\sr=["']([A-Z]{0,7})(\d+)["']/g)) {
      rows = Math.max(rows, Number(row));
      columns = Math.max(
        columns,
        [...letters].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0),
      );
    }
    cells += rows * Math.max(columns, 1);
  }
  return cells;
}

function textOf(cell: unknown): string {
  if (cell instanceof Date)
    return Number.isNaN(cell.getTime()) ? "" : cell.toISOString().replace(/(T00:00:00)?\.000Z$/, "");
  return withUnixLineEnds(String(cell ?? ""));
}

/** Every sheet that has question and answer columns. */
export const read: Reader = async function* (file, options) {
  const { source } = file;
  const parts = await unpackXml(file, MAX_BYTES.unpackedXlsx);
  for (const [name, xml] of parts) if (name.includes("worksheets/")) parts.set(name, withoutEmptyCells(xml));
  if (countCells(parts) > MAX_CELLS) {
    const problem = `its sheets span more than ${MAX_CELLS.toLocaleString("en")} cells`;
    throw new QuothError(
      "too_large",
      `Cannot read ${source}: ${problem}. Delete unused rows, or save it as CSV.`,
    );
  }
  const sheets = await blamingFile(file, () => readWorkbook(repack(parts), { trim: false }));
  const others: { sheet: string; error: QuothError; rows: number }[] = [];
  let hasTable = false;
  for (const { sheet, data } of sheets) {
    const table = findTable(data.map((cells, index) => ({ number: index + 1, cells: cells.map(textOf) })));
    const result = await readTable({ ...table, source, sheet: `sheet "${sheet}", ` }, options);
    if ("error" in result) others.push({ sheet, error: result.error, rows: data.length });
    else {
      hasTable = true;
      yield* result.threads;
    }
  }
  const [largest] = others.toSorted((a, b) => b.rows - a.rows);
  if (!hasTable && largest) throw largest.error;
  for (const { sheet } of others.filter(({ rows }) => rows > 0)) {
    options.warn(`${source}, sheet "${sheet}" was passed over: it has no question and answer columns.`);
  }
};
