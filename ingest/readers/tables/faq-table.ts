import type { Thread, ThreadPost } from "../../../core/thread.ts";
import { badFile, type Place } from "../../files/file-errors.ts";
import { isYes, splitTags, wholeNumber } from "../fields.ts";
import type { ReadOptions } from "../reader.ts";
import { numbered } from "../wording.ts";
import { type ColumnRole, columnKey, type Columns, findColumns, type Row } from "./columns.ts";

export interface Table {
  source: string;
  /** Such as `sheet "Billing", `, to go before a row's number. */
  sheet: string;
  header: Row;
  /** Those below the header that hold anything. */
  rows: Row[];
}

const MAX_TITLE_CHARACTERS = 200;

export function placeOf({ source, sheet }: Pick<Table, "source" | "sheet">, row: number): Place {
  return { source, at: `${sheet}row ${row}` };
}

function unambiguousColumns(table: Table): Columns {
  const { cells, number } = table.header;
  const columns = findColumns(cells, { loosely: true });
  const answerNames = new Set(columns.answer.map((column) => columnKey(cells[column]!).replace(/\d/g, "")));
  const role = columns.question.length > 1 ? "question" : answerNames.size > 1 ? "answer" : undefined;
  if (!role) return columns;
  const names = columns[role].slice(0, 5).map((column) => `"${cells[column]!.trim()}"`);
  throw badFile(
    placeOf(table, number),
    `${names.join(" or ")} could be the ${role}. Name just one column "${role}".`,
  );
}

function titleOf(question: string): string {
  const line = question.trim().split("\n", 1)[0]!.trim();
  if (line.length <= MAX_TITLE_CHARACTERS) return line;
  return `${line.slice(0, MAX_TITLE_CHARACTERS).replace(/ \S*$|[\ud800-\udbff]$/, "")}…`;
}

/** A row is a question with its answer. Rows that repeat a question, or leave it empty, add answers to it. */
export function readFaqTable(table: Table, { warn }: ReadOptions): Thread[] {
  const columns = unambiguousColumns(table);
  const threads = new Map<string, Thread>();
  const unanswered: number[] = [];
  const continued: number[] = [];
  const unscored: number[] = [];
  let thread: Thread | undefined;

  for (const { number, cells } of table.rows) {
    const filled = (role: ColumnRole): string[] =>
      columns[role].flatMap((at) => (cells[at]?.trim() ? cells[at] : []));
    const field = (role: ColumnRole): string | undefined => filled(role)[0]?.trim();
    const question = filled("question")[0] ?? filled("details")[0] ?? filled("title")[0];
    if (question) {
      const details = columns.title.length === 0 && field("question") ? filled("details") : [];
      const found: Thread = {
        id: field("id"),
        title: titleOf(field("title") ?? question),
        url: field("url"),
        tags: splitTags(field("tags")),
        format: "text",
        question: { body: [question, ...details].join("\n\n") },
        answers: [],
      };
      const key = JSON.stringify([found.id, found.title, found.tags, found.question.body]);
      thread = threads.get(key) ?? found;
      threads.set(key, thread);
    } else if (!thread && field("answer")) {
      throw badFile(placeOf(table, number), "it has an answer but no question. Fill the question in.");
    }
    const score = wholeNumber(field("score"));
    const accepted = isYes(field("accepted")) || undefined;
    const details: Omit<ThreadPost, "body"> = { score, accepted, author: field("author"), url: field("url") };
    for (const body of filled("answer")) thread?.answers.push({ body, ...details });
    if (!field("answer")) unanswered.push(number);
    else if (!question) continued.push(number);
    if (field("score") && score === undefined) unscored.push(number);
  }

  const tell = (rows: number[], remark: string): void => {
    if (rows.length > 0) warn(`${table.source}, ${table.sheet}${numbered("row", rows)}: ${remark}`);
  };
  tell(unanswered, "no answer is given.");
  tell(continued, "no question is given, so the answer went to the question above.");
  tell(unscored, "the score is no whole number, and was left out.");
  return [...threads.values()];
}
