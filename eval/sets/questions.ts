import { z } from "zod";
import { MAX_QUESTION } from "../../answer/limits.ts";
import { badFile } from "../../ingest/files/file-errors.ts";
import { readJsonLines } from "./input-files.ts";

/** People write ids as numbers too. */
export const idSchema = z.union([z.string().min(1), z.number().transform(String)]);
const asked = z.string().trim().max(MAX_QUESTION);
const grade = z.number().positive().optional();
const line = z.int().min(1).optional();

const labelSchema = z.union(
  [
    z.object({ thread: idSchema, grade }),
    z
      .object({ file: z.string().min(1), startLine: line, endLine: line, grade })
      .refine(({ startLine, endLine }) => !startLine === !endLine, "it needs both lines, or neither")
      .refine(({ startLine = 0, endLine = 0 }) => startLine <= endLine, "it ends before it starts"),
  ],
  "it must be {thread}, {file} or {file, startLine, endLine}",
);

const questionSchema = z.object({
  id: idSchema.optional(),
  kind: z.string().min(1).default("question"),
  /** Public sets hold empty ones. */
  question: asked,
  /** Empty: it must not be answered, unless there is `wrong`. */
  relevant: z.array(labelSchema),
  /** What an answer that was marked as wrong cited. Empty if that was a refusal. */
  wrong: z.array(labelSchema).optional(),
  /** The user's earlier message, or several. */
  after: z.union([asked.transform((text) => text || undefined), z.array(asked.min(1)).min(1)]).optional(),
  /** Every label must be cited, as for two questions in one message. */
  citesAll: z.boolean().optional(),
  mentionsAny: z.array(z.string().min(1)).optional(),
  /** The answer as a person gave it. */
  reference: z.string().optional(),
  summaries: z.array(z.array(z.string())).optional(),
});

/** A place in the documents: a thread, a file, or lines of one. */
export type Label = z.infer<typeof labelSchema>;
export type Question = z.infer<typeof questionSchema> & { id: string };

/** An unanswerable question on the documents' subject says so in its kind. */
export function isNearMiss({ kind }: Question): boolean {
  return kind.includes("near");
}

export async function readQuestions(path: string): Promise<Question[]> {
  const questions = new Map<string, Question>();
  for await (const { id = `q${questions.size + 1}`, ...question } of readJsonLines(path, questionSchema)) {
    if (questions.has(id)) throw badFile({ source: path }, `two questions have the id ${id}. Rename one.`);
    questions.set(id, { id, ...question });
  }
  if (questions.size === 0) throw badFile({ source: path }, "it holds no question. Put one on each line.");
  return [...questions.values()];
}
