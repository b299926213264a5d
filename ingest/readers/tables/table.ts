import type { QuothError } from "../../../core/errors.ts";
import type { Thread } from "../../../core/thread.ts";
import { unsupportedFile } from "../../files/file-errors.ts";
import type { ReadOptions } from "../reader.ts";
import { columnKey, findColumns, findHeader, isFaqHeader, type Row } from "./columns.ts";
import { readFaqTable, type Table } from "./faq-table.ts";

/** The header and the rows below it, or undefined where no row names the columns that Quoth needs. */
export function findTable(all: Row[]): Pick<Table, "header" | "rows"> | undefined {
  const filled = all.filter(({ cells }) => cells.some((cell) => cell.trim()));
  const header = findHeader(filled, { loosely: true });
  if (!header) return undefined;
  // Joining two exports repeats the header.
  const repeatsHeader = ({ cells }: Row): boolean =>
    header.cells.every((name, column) => name.trim() === (cells[column]?.trim() ?? ""));
  return { header, rows: filled.filter((row) => row.number > header.number && !repeatsHeader(row)) };
}

/** A table as Stack Exchange posts or as a FAQ; undefined when it is neither. */
export async function threadsInTable(
  table: Table,
  options: ReadOptions,
): Promise<AsyncIterable<Thread> | Thread[] | undefined> {
  const keys = table.header.cells.map(columnKey);
  const isFaq = isFaqHeader(findColumns(table.header.cells, { loosely: true }));
  if (keys.includes("answerbody") || (keys.includes("body") && !isFaq)) {
    const posts = (await import("../stack-exchange/data-explorer.ts")).readExplorerTable(table, options);
    if (posts) return posts;
  }
  return isFaq ? readFaqTable(table, options) : undefined;
}

export function noColumns(source: string, firstRow: string[] = []): QuothError {
  const names = firstRow.filter((name) => name.trim()).join(", ");
  const start = names ? ` (it starts with: ${names.slice(0, 80)})` : "";
  return unsupportedFile(
    { source },
    `a table with no question and answer columns${start}`,
    'If it is a FAQ, head them "Question" and "Answer".',
  );
}
