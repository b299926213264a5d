import { z } from "zod";
import type { PostHints, Thread, ThreadPost } from "../../../core/thread.ts";
import type { Place } from "../../files/file-errors.ts";
import { splitTags } from "../fields.ts";
import { isRecord } from "./data.ts";
import { checkShape } from "./parse-json.ts";

function withoutNulls(record: Record<string, unknown>): Record<string, unknown> {
  return Object.fromEntries(Object.entries(record).filter(([, value]) => value != null));
}

const text = z.preprocess((value) => (typeof value === "number" ? String(value) : value), z.string());
const number = z.preprocess(
  (value) => (typeof value === "string" && /^-?\d+$/.test(value) ? +value : value),
  z.number(),
);
const ordinal = number.pipe(z.int().positive());

// `satisfies` fails to compile when a field is added to a thread or a post, and not here.
const postFields = {
  body: z.string(),
  score: number.optional(),
  accepted: z
    .preprocess((value) => (value === 0 || value === 1 ? value === 1 : value), z.boolean())
    .optional(),
  author: text.optional(),
  url: z.string().optional(),
  license: z.string().optional(),
  headings: z.array(text).optional(),
  page: ordinal.optional(),
  startLine: ordinal.optional(),
  endLine: ordinal.optional(),
  doubtful: z.boolean().optional(),
} satisfies Record<Exclude<keyof ThreadPost, keyof PostHints>, z.ZodType>;

const post = z.preprocess(
  (value) =>
    isRecord(value)
      ? withoutNulls(value)
      : /^(string|number|boolean)$/.test(typeof value)
        ? { body: String(value) }
        : value,
  z.object(postFields),
);

const thread = z.object({
  id: text.optional(),
  title: text.optional(),
  url: z.string().optional(),
  tags: z
    .preprocess((value) => (typeof value === "string" ? (splitTags(value) ?? []) : value), z.array(text))
    .optional(),
  format: z.enum(["text", "markdown", "html"]).optional(),
  section: z.boolean().optional(),
  question: post,
  answers: z.array(post),
} satisfies Record<Exclude<keyof Thread, "key">, z.ZodType>);

/** Whether this was meant as a thread, rightly written or not. A bare `question` string is an eval question. */
export function isMeantAsThread(value: unknown): boolean {
  if (!isRecord(value)) return false;
  if (!("question" in value)) return "answers" in value && !("question_id" in value);
  return typeof value.question !== "string" || "answers" in value || "answer" in value;
}

/** A lone `answer` stands for `answers`. */
function withAnswers(value: unknown): unknown {
  if (!isRecord(value)) return value;
  const fields = withoutNulls(value);
  return { answers: "answer" in fields ? [fields.answer].flat() : [], ...fields };
}

/** Whether a file that opens with this record is a threads file. */
export function isThread(value: unknown): boolean {
  return isMeantAsThread(value) && thread.safeParse(withAnswers(value)).success;
}

/** One record of a threads file. A post may be a bare string. */
export function toThread(value: unknown, place: Place): Thread {
  return checkShape(thread, withAnswers(value), place);
}
