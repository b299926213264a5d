import { groupBy } from "../../../core/group-by.ts";
import { type Data, isRecord, recordsAt } from "../json/data.ts";
import { asksSomething } from "./field-contents.ts";
import { isUsualName } from "./field-names.ts";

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

/** `{"q1": …, "a1": …, "q2": …}`, as files of a site's texts hold a FAQ. */
function numberedPairs(texts: Data): Data[] | undefined {
  const pairs = new Map<string, Data>();
  for (const [key, text] of Object.entries(texts)) {
    const number = /\d{1,2}$/.exec(key.slice(-2))?.[0];
    const role = number && (["question", "answer"] as const).find((one) => isUsualName(key, one));
    if (role) pairs.set(number, { ...pairs.get(number), [role]: text });
  }
  return pairs.size > 1 && [...pairs.values()].every(({ question, answer }) => question && answer)
    ? [...pairs.values()]
    : undefined;
}

/** `{"tickets": […], "comments": [{"ticket_id": 7}]}`: each comment moves into its ticket. */
function withJoinedComments(wrapper: Data): Data {
  const name = Object.keys(wrapper).find((key) => isUsualName(key, "replies") || isUsualName(key, "answer"));
  const comments = name ? recordsAt(wrapper, name) : [];
  const listOf = (key: string): string => `${key.slice(0, 60).replace(/_?id$/i, "")}s`;
  const link = Object.keys(comments[0] ?? {}).find(
    (key) =>
      /id$/i.test(key) &&
      !/^(user|author)/.test(key) &&
      listOf(key) !== name &&
      Array.isArray(wrapper[listOf(key)]),
  );
  if (!name || !link) return wrapper;
  const byParent = groupBy(comments, (comment) => String(comment[link]));
  const parents = recordsAt(wrapper, listOf(link)).map((parent) => ({
    ...parent,
    [name]: byParent.get(String(parent.id)) ?? [],
  }));
  return { [listOf(link)]: parents };
}

/** The records that a value is or lists, in any of the ways that data files list them. */
export function recordsIn(value: unknown, isAlone: boolean): Data[] {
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
    numberedPairs(value) ??
    (isKeyed ? entries.map(([, inner]) => inner as Data) : [withJoinedComments(value)])
  );
}
