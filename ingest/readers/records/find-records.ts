import type { Thread } from "../../../core/thread.ts";
import type { Place } from "../../files/file-errors.ts";
import { type Data, isRecord } from "../json/data.ts";
import type { ReadOptions } from "../reader.ts";
import { parseFields } from "./chosen-fields.ts";
import { asksSomething } from "./field-contents.ts";
import { isUsualName, namesPosts } from "./field-names.ts";
import { type RecordSet, refusal, toRecordSet } from "./record-set.ts";

const isText = (value: unknown): value is string => typeof value === "string";
const isPostName = (name: string): boolean =>
  (["question", "answer", "title"] as const).some((role) => isUsualName(name, role));
const isTurn = (value: unknown): boolean =>
  isRecord(value) && isText(value.role ?? value.from) && "content" in value !== "value" in value;

/** `{"question": [...], "answer": [...]}`, as data frames are saved. */
function transposed(columns: Data): Data[] | undefined {
  const cells = Object.values(columns).map((column) =>
    Array.isArray(column) ? column : isRecord(column) && "0" in column ? Object.values(column) : [],
  );
  const height = cells[0]?.length ?? 0;
  if (
    cells.length < 2 ||
    height < 2 ||
    !cells.every((column) => column.length === height && !column.some(isRecord))
  )
    return undefined;
  return cells[0]!.map((_, row) =>
    Object.fromEntries(Object.keys(columns).map((name, column) => [name, cells[column]![row]])),
  );
}

/** The records that a value is or lists, in any of the ways that data files list them. */
function recordsIn(value: unknown, isAlone: boolean): Data[] {
  if (Array.isArray(value)) {
    if (value.length > 1 && value.every(isTurn)) return [{ messages: value }];
    const [first] = value;
    if (!Array.isArray(first) || !first.some(isText)) return value.flatMap((item) => recordsIn(item, false));
    // Rows, with or without a header.
    const hasHeader = first.filter(isText).some(isPostName);
    const nameOf = (column: number): string => (hasHeader ? String(first[column]) : `column ${column + 1}`);
    return value
      .slice(Number(hasHeader))
      .filter(Array.isArray)
      .map((row) => Object.fromEntries(row.map((cell, column) => [nameOf(column), cell])));
  }
  if (!isRecord(value)) return [];
  const entries = Object.entries(value);
  const answered = entries.filter(
    ([key, inner]) => key.includes(" ") && asksSomething(key) && !(isText(inner) && asksSomething(inner)),
  );
  if (answered.length * 2 > entries.length)
    return entries.map(([question, answer]) => ({ question, answer }));
  // Records under their ids have the same fields.
  const [one = [], other = []] = entries
    .slice(0, 2)
    .map(([, inner]) => Object.keys(isRecord(inner) ? inner : {}));
  const isKeyed =
    one.length > 1 &&
    other.includes(one[0]!) &&
    entries.every(
      ([key, inner]) => isRecord(inner) && (!isPostName(key) || /\d/.test(key) || one.some(isPostName)),
    );
  return (
    (isAlone ? transposed(value) : undefined) ??
    (isKeyed ? entries.map(([, inner]) => inner as Data) : [value])
  );
}

/** The readable sets at any depth. `seen` is told of the others. */
function findSets(
  values: unknown[],
  judge: (records: Data[]) => RecordSet,
  seen: (set: RecordSet) => void,
): RecordSet[] {
  const records = values.flatMap((value) => recordsIn(value, values.length === 1));
  if (records.length === 0) return [];
  const own = judge(records);
  const inner = new Map<string, unknown[]>();
  for (const record of records) {
    for (const [key, value] of Object.entries(record)) {
      if (typeof value === "object" && value !== null && !(own.isReadable && namesPosts(key)))
        (inner.get(key) ?? inner.set(key, []).get(key)!).push(value);
    }
  }
  if (!own.isReadable) seen(own);
  const below = [...inner.values()].flatMap((nested) => findSets(nested, judge, seen));
  // A wrapper may have a title and a description of its own. What it wraps is more numerous.
  return own.isReadable && below.reduce((sum, { size }) => sum + size, 0) <= own.size ? [own] : below;
}

/** The threads in the records of a JSON or YAML file. `otherwise` is asked where there are none. */
export function readRecords(
  values: unknown[],
  { source }: Place,
  { fields, warn }: ReadOptions,
  otherwise?: () => Thread[] | undefined,
): Thread[] | undefined {
  const chosen = fields ? parseFields(fields) : undefined;
  const judge = (records: Data[]): RecordSet =>
    toRecordSet(records.length, (index) => ({ number: index + 1, record: records[index]! }), {
      chosen,
      isTable: false,
    });
  let nearest: RecordSet | undefined;
  const wordsIn = ({ size, fields }: RecordSet): number =>
    size * fields.reduce((sum, { words, filled }) => sum + words * filled, 0);
  const sets = findSets(values, judge, (set) => {
    if ((chosen || set.size > 1) && (!nearest || wordsIn(set) > wordsIn(nearest))) nearest = set;
  });
  if (sets.length > 0) return sets.flatMap((set) => [...set.read({ source, warn })]);
  const threads = chosen ? undefined : otherwise?.();
  if (!threads && nearest) throw refusal(nearest, source, "data with no question and answer fields");
  return threads;
}
