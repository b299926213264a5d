import { QuothError } from "../../../core/errors.ts";
import { blamingFile } from "../../files/file-errors.ts";
import { MAX_BYTES, MAX_CELLS } from "../../files/limits.ts";
import type { Reader } from "../reader.ts";
import { findTable, readTable } from "../tables/table.ts";
import { unpackXml } from "./archive.ts";
import { readSheets } from "./workbook.ts";

/** Every sheet that has question and answer columns. */
export const read: Reader = async function* (file, options) {
  const { source } = file;
  let cells = 0;
  function countCells(more: number): void {
    if ((cells += more) <= MAX_CELLS) return;
    const problem = `its rows span more than ${MAX_CELLS.toLocaleString("en")} cells`;
    throw new QuothError(
      "too_large",
      `Cannot read ${source}: ${problem}. Delete unused columns, or save it as CSV.`,
    );
  }
  const sheets = await blamingFile(file, async () => [
    ...readSheets(await unpackXml(file, MAX_BYTES.unpackedXlsx), countCells),
  ]);
  const others: { sheet: string; error: QuothError; size: number }[] = [];
  let hasTable = false;
  for (const { sheet, rows } of sheets.filter(({ rows }) => rows.length > 0)) {
    const result = await readTable({ ...findTable(rows), source, sheet: `sheet "${sheet}", ` }, options);
    if ("error" in result) others.push({ sheet, error: result.error, size: rows.length });
    else {
      hasTable = true;
      yield* result.threads;
    }
  }
  const [largest] = others.toSorted((a, b) => b.size - a.size);
  if (!hasTable && largest) throw largest.error;
  for (const { sheet } of others) {
    options.warn(`${source}, sheet "${sheet}" was passed over: it has no question and answer columns.`);
  }
};
