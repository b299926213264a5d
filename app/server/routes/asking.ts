import { createRoute, z } from "@hono/zod-openapi";
import { MAX_HITS } from "../../../answer/limits.ts";
import type { App } from "../http/context.ts";
import { streamEvents } from "../http/event-stream.ts";
import { MAX_HISTORY, MAX_TAGS } from "../http/limits.ts";
import type { Answering } from "../service/answering.ts";
import type { Service } from "../service/service.ts";
import { answer, failures, hit, id, json, jsonBody, question, readJson, thread } from "./schemas.ts";

const tags = z
  .array(z.string().max(200))
  .max(MAX_TAGS)
  .optional()
  .describe("Only threads with one of these.");
const message = z.object({ role: z.enum(["user", "assistant"]), content: z.string() });

const search = createRoute({
  method: "post",
  path: "/api/search",
  summary: "Rank posts",
  middleware: readJson,
  request: {
    body: jsonBody(
      z.object({
        query: question,
        k: z.int().min(1).max(MAX_HITS).optional(),
        tags,
        typing: z.boolean().optional().describe("The last word may be half a word, and is completed."),
      }),
    ),
  },
  responses: { 200: json(z.object({ hits: z.array(hit) }), "Best first, one for each post."), ...failures },
});

const ask = createRoute({
  method: "post",
  path: "/api/ask",
  summary: "Answer a question",
  middleware: readJson,
  request: {
    body: jsonBody(
      z.object({
        question,
        history: z.array(message).max(MAX_HISTORY).optional(),
        tags,
        stream: z.boolean().optional(),
      }),
    ),
  },
  responses: {
    200: {
      description: "The answer. With `stream`: `delta` events, and then one `answer` or `error` event.",
      content: {
        "application/json": { schema: answer },
        "text/event-stream": { schema: { type: "string" } },
      },
    },
    ...failures,
  },
});

const getThread = createRoute({
  method: "get",
  path: "/api/threads/{threadId}",
  summary: "Read a whole thread",
  request: { params: z.object({ threadId: id }) },
  responses: { 200: json(thread, "The thread with its posts."), ...failures },
});

export function addAskingRoutes(
  app: App,
  { service, answering }: { service: Service; answering: Answering },
): void {
  app.openapi(search, async (c) => c.json({ hits: await answering.search(c, c.req.valid("json")) }, 200));

  app.openapi(ask, async (c) => {
    const { stream, ...request } = c.req.valid("json");
    if (!stream) return c.json(await answering.ask(c, request), 200);
    return streamEvents(c, {
      async produce(send) {
        const onDelta = (text: string): void => send({ event: "delta", data: JSON.stringify({ text }) });
        send({ event: "answer", data: JSON.stringify(await answering.ask(c, request, onDelta)) });
      },
      failureEvent: (error) => ({ event: "error", data: JSON.stringify({ error }) }),
    });
  });

  app.openapi(getThread, async (c) => {
    const { assistant } = await service.current();
    return c.json(await assistant.thread(c.req.valid("param").threadId), 200);
  });
}
