import { QuothError } from "../../../core/errors.ts";
import type { Thread } from "../../../core/thread.ts";
import { badFile, unsupportedFile } from "../../files/file-errors.ts";
import type { Data } from "../json/data.ts";
import { chooseFields, fieldsNamed, type Reading } from "./choose-fields.ts";
import { type ChosenFields, type FieldChoice, fieldsFlag } from "./chosen-fields.ts";
import { describeFields, type Field } from "./field-contents.ts";
import { type FieldValues, fieldValues } from "./field-values.ts";
import { toMessage } from "./record-messages.ts";
import { type RecordContext, recordThreads } from "./record-threads.ts";

/** Records of one kind, and how they can be read. */
export interface RecordSet {
  size: number;
  fields: Field[];
  reading: Reading;
  /** The chosen names that no field has. */
  missing: string[];
  isReadable: boolean;
  /** Throws where two readings are equally good. */
  read(context: RecordContext): Iterable<Thread>;
}

/** Records are taken from all over a file, since an export may be sorted with its unanswered tickets first. */
const SAMPLE = 300;
const MAX_OFFERED = 100;

const quoted = (names: string[], joiner: string): string =>
  names
    .slice(0, 12)
    .map((name) => `"${name.slice(0, 60)}"`)
    .join(joiner) + (names.length > 12 ? " and more" : "");

const textFields = ({ fields }: Pick<RecordSet, "fields">): Field[] =>
  fields.filter(({ words }) => words > 0);

/** The error, with what a page needs to offer the choice. */
function withChoice(error: QuothError, set: Pick<RecordSet, "fields" | "reading">): QuothError {
  const { question, title, answer, replies } = set.reading;
  const fields = textFields(set)
    .slice(0, MAX_OFFERED)
    .map(({ path, example }) => ({ name: path, example }));
  const choice: FieldChoice = { fields, question: question[0] ?? title[0], answer: answer[0] ?? replies[0] };
  return new QuothError(error.code, error.message, { details: { choice } });
}

/** Why a set that is not readable was refused. `kind` is such as "a table". */
export function refusal(set: RecordSet, source: string, kind: string): QuothError {
  const names = quoted(
    textFields(set).map(({ path }) => path),
    ", ",
  );
  if (set.missing.length > 0)
    return withChoice(
      badFile(
        { source },
        `it has no field ${quoted(set.missing, " or ")}. Choose among ${names}, or pass --fields auto.`,
      ),
      set,
    );
  if (textFields(set).length < 2) return unsupportedFile({ source }, kind);
  const states = set.fields.find(({ path, isStates }) => isStates && /answer|solution|response/i.test(path));
  const note = states ? `"${states.path}" holds only states, such as "${states.example}". ` : "";
  return withChoice(
    unsupportedFile(
      { source },
      kind,
      `${note}If it has them, name them with --fields question=NAME,answer=NAME. Its fields are ${names}.`,
    ),
    set,
  );
}

/** A linter's findings are `messages` too, but only in a conversation do two people speak. */
function isConversation(record: Data, path: string): boolean {
  const messages = (fieldValues(record).get(path) ?? [])
    .map(toMessage)
    .filter((one) => typeof one !== "string");
  return new Set(messages.map(({ writer }) => writer)).size > 1;
}

/** `recordAt` gives each record with its number in the file. */
export function toRecordSet(
  size: number,
  recordAt: (index: number) => { number: number; record: Data },
  options: { chosen?: ChosenFields; isTable: boolean },
): RecordSet {
  const names = Object.values(options.chosen ?? {}).flat();
  const entersAll = names.length > 0;
  const count = Math.min(size, SAMPLE);
  const sample = Array.from(
    { length: count },
    (_, index) => recordAt(Math.floor((index * size) / count)).record,
  );
  const fields = describeFields(sample.map((record) => fieldValues(record, { entersAll })));
  const reading = chooseFields(fields, { ...options, records: size });
  const missing = names.filter((name) => fieldsNamed(name, fields).length === 0);
  const [asking] = [...reading.question, ...reading.title, ...reading.details];
  const [answering] = [...reading.answer, ...reading.replies];
  const isQuestionListed = fields.some(({ path, isListed }) => path === asking && isListed);

  function valuesAt(index: number): { number: number; values: FieldValues } {
    const { number, record } = recordAt(index);
    return { number, values: fieldValues(record, { entersAll }) };
  }
  return {
    ...{ size, fields, reading, missing },
    isReadable:
      answering !== undefined &&
      missing.length === 0 &&
      !isQuestionListed &&
      (asking !== undefined || sample.some((record) => isConversation(record, answering))),
    read(context) {
      const { source, sheet, headerRow, warn } = context;
      const { tie } = reading;
      const flag = fieldsFlag(`${asking ? `question=${asking},` : ""}answer=${answering}`);
      if (tie) {
        const problem = `${quoted(tie.paths, " or ")} could be the ${tie.role}. Choose one, as in ${flag}`;
        throw withChoice(
          badFile({ source, at: headerRow ? `${sheet}row ${headerRow}` : undefined }, problem),
          { fields, reading },
        );
      }
      if (reading.isGuess)
        warn(
          `${source}: "${answering}" was taken for the answer. If that is wrong, name another with --fields answer=NAME.`,
        );
      return recordThreads(size, valuesAt, reading, context);
    },
  };
}
