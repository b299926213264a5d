import { z } from "@hono/zod-openapi";
import type { MiddlewareHandler } from "hono";
import type { Answer } from "../../../answer/answer.ts";
import { MAX_QUESTION } from "../../../answer/limits.ts";
import type { Hit } from "../../../search/hit.ts";
import type { ThreadView } from "../../../search/thread-view.ts";
import { limitBody } from "../access/guards.ts";
import type { Env } from "../http/context.ts";
import { MAX_JSON_BYTES } from "../http/limits.ts";

export const role = z.enum(["question", "answer"]);
export const question = z
  .string()
  .max(MAX_QUESTION, `The limit is ${MAX_QUESTION} characters. Shorten it`)
  .regex(/\S/, "It is empty. Type what you want to know");
export const id = z.string().min(1).max(200);

const postDetails = {
  postId: z.string(),
  role,
  text: z.string().describe("The post as Markdown."),
  headings: z
    .array(z.string())
    .optional()
    .describe("The page's title and the headings above the post, outermost first."),
  startLine: z.int().optional().describe("1-based and inclusive, in a text file."),
  endLine: z.int().optional(),
  page: z.int().optional().describe("1-based, in a PDF."),
  url: z.string().optional(),
  author: z.string().optional(),
  license: z.string().optional(),
  votes: z.number().optional(),
  accepted: z.boolean().optional(),
};
const threadDetails = {
  threadId: z.string(),
  title: z.string(),
  source: z.string().describe("The document's name, ending in its file name."),
  ref: z.string().optional().describe("The thread's id in its file."),
  tags: z.array(z.string()),
};

export const hit = z
  .object({ ...threadDetails, ...postDetails, score: z.number().describe("Orders the hits of one search.") })
  .openapi("Hit") satisfies z.ZodType<Hit>;

export const answer = z
  .object({
    answer: z.string().describe("Markdown with [n] markers."),
    found: z.boolean().describe("False: the documents do not answer this, and there are no citations."),
    certainty: z
      .enum(["sure", "unsure"])
      .optional()
      .describe("Set when the answer comes from posts. An unsure one says so in its first line."),
    missing: z
      .array(z.string())
      .optional()
      .describe("The question's words that matter and that the nearest thread lacks."),
    mode: z.enum(["quoted", "generated"]),
    query: z.string().describe("What was searched, after a follow-up was resolved."),
    citations: z.array(hit.extend({ n: z.int(), quotes: z.array(z.string()) }).openapi("Citation")),
    related: z.array(hit),
    followUps: z
      .array(z.string())
      .optional()
      .describe("Messages that would bring something new if sent next."),
    notice: z.string().optional(),
  })
  .openapi("Answer") satisfies z.ZodType<Answer>;

export const thread = z
  .object({
    ...threadDetails,
    documentId: z.string(),
    url: z.string().optional(),
    posts: z.array(z.object({ ...postDetails, doubtful: z.boolean().optional() })),
  })
  .openapi("Thread") satisfies z.ZodType<ThreadView>;

export const failure = z
  .object({ error: z.object({ code: z.string(), message: z.string() }) })
  .openapi("Error");

interface Json<Schema> {
  description: string;
  content: { "application/json": { schema: Schema } };
}

export function json<Schema extends z.ZodType>(schema: Schema, description: string): Json<Schema> {
  return { description, content: { "application/json": { schema } } };
}

export function jsonBody<Schema extends z.ZodType>(schema: Schema): Json<Schema> & { required: true } {
  return { ...json(schema, "JSON"), required: true };
}

export const failures = {
  "4XX": json(failure, "The request was refused."),
  "5XX": json(failure, "Quoth failed."),
};

const limitJson = limitBody(MAX_JSON_BYTES, "Send a shorter question or history.");

/** The body is taken for JSON whatever it is called, since `curl -d` calls it a form. */
export const readJson: MiddlewareHandler<Env> = (c, next) => {
  c.req.raw.headers.set("Content-Type", "application/json");
  return limitJson(c, next);
};
