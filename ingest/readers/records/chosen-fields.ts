import { QuothError } from "../../../core/errors.ts";

const ROLES = ["title", "question", "details", "answer", "id", "tags", "url"] as const;

export type ChosenRole = (typeof ROLES)[number];
/** The names that someone gave for each role. */
export type ChosenFields = Partial<Record<ChosenRole, string[]>>;

/** Forgets an earlier choice. */
export const AUTOMATIC = "auto";
const MAX_CHARACTERS = 2000;

/** What a client needs to let someone choose: each field that holds text, and the likeliest reading. */
export interface FieldChoice {
  fields: { name: string; example: string }[];
  question?: string;
  answer?: string;
}

/** Reads `question=Summary,answer=Comment`. A name may hold commas, and a role may be given twice. */
export function parseFields(text: string): ChosenFields {
  const chosen: ChosenFields = {};
  for (const pair of text.split(/,(?=\s*\w+\s*=)/)) {
    const [, word = "", name = ""] =
      /^\s*(\w+)\s*=(.*\S.*)$/.exec(text.length > MAX_CHARACTERS ? "" : pair) ?? [];
    const role = ROLES.find((one) => one === word.toLowerCase());
    if (!role) {
      const problem = `Cannot use the fields "${pair.slice(0, 60).replace(/\p{Cc}/gu, " ")}"`;
      throw new QuothError(
        "invalid_request",
        `${problem}. Write them as question=Summary,answer=Comment. The roles are ${ROLES.join(", ")}.`,
      );
    }
    (chosen[role] ??= []).push(name.trim());
  }
  return chosen;
}

/** The text as it is, if it is a choice of fields. */
export function checkFields(text: string): string {
  if (text !== AUTOMATIC) parseFields(text);
  return text;
}

/** The flag as it can be pasted into a shell. */
export function fieldsFlag(fields: string): string {
  return `--fields ${/^[\p{L}\d_.,=-]+$/u.test(fields) ? fields : `'${fields.replaceAll("'", "'\\''")}'`}`;
}
