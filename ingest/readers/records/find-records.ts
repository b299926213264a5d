import type { Thread } from "../../../core/thread.ts";
import type { Place } from "../../files/file-errors.ts";
import type { Data } from "../json/data.ts";
import type { ReadOptions } from "../reader.ts";
import { parseFields } from "./chosen-fields.ts";
import { namesPosts } from "./field-names.ts";
import { recordsIn } from "./record-lists.ts";
import { type RecordSet, refusal, toRecordSet } from "./record-set.ts";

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
