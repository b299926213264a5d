import { randomUUID } from "node:crypto";
import { createRoute, z } from "@hono/zod-openapi";
import { type Reply, replyTo } from "../chat-clients/reply.ts";
import type { App } from "../http/context.ts";
import { type ServerEvent, streamEvents } from "../http/event-stream.ts";
import { inOpenAiShape } from "../http/failures.ts";
import { MAX_HISTORY } from "../http/limits.ts";
import type { Answering } from "../service/answering.ts";
import {
  content,
  failures,
  forcedTool,
  forSideRequests,
  inSeconds,
  jsonOrEvents,
  MODEL,
  sharedFields,
} from "./openai-schemas.ts";
import { json, jsonBody, readJson } from "./schemas.ts";

/** Clients expect the field, and Quoth bills for nothing. */
const USAGE = { prompt_tokens: 0, completion_tokens: 0, total_tokens: 0 };

const model = z.object({ id: z.string(), object: z.string(), created: z.int(), owned_by: z.string() });
const format = z.object({ json_schema: z.object({ schema: z.unknown() }) });

const complete = createRoute({
  method: "post",
  path: "/v1/chat/completions",
  summary: "Answer the last user message, in OpenAI's chat protocol",
  middleware: readJson,
  request: {
    body: jsonBody(
      z.object({
        ...sharedFields,
        messages: z.array(z.object({ role: z.string(), content })).max(MAX_HISTORY),
        stream_options: z.object({ include_usage: z.boolean().nullish() }).nullish(),
        response_format: forSideRequests,
      }),
    ),
  },
  responses: {
    200: {
      description:
        "A chat completion, or with `stream` its chunks. The sources are listed at the end of the text.",
      content: jsonOrEvents,
    },
    ...failures,
  },
});

const listModels = createRoute({
  method: "get",
  path: "/v1/models",
  summary: "List the one model",
  responses: { 200: json(z.object({ object: z.string(), data: z.array(model) }), "The list."), ...failures },
});

const getModel = createRoute({
  method: "get",
  path: `/v1/models/${MODEL}`,
  summary: "Describe the model",
  responses: { 200: json(model, "The model."), ...failures },
});

function messageOf({ text, tool }: Reply): object {
  if (!tool) return { content: text };
  const call = {
    index: 0,
    id: `call_${randomUUID()}`,
    type: "function",
    function: { name: tool, arguments: text },
  };
  return { content: null, tool_calls: [call] };
}

const finishOf = ({ tool }: Reply): string => (tool ? "tool_calls" : "stop");

export function addOpenAiRoutes(app: App, { answering }: { answering: Answering }): void {
  const quoth = { id: MODEL, object: "model", created: inSeconds(), owned_by: MODEL };
  app.openapi(listModels, (c) => c.json({ object: "list", data: [quoth] }, 200));
  app.openapi(getModel, (c) => c.json(quoth, 200));

  app.openapi(complete, async (c) => {
    const body = c.req.valid("json");
    const schema = format.safeParse(body.response_format).data?.json_schema.schema;
    const request = { messages: body.messages, schema, tool: forcedTool(body) };
    const head = { id: `chatcmpl-${randomUUID()}`, created: inSeconds(), model: MODEL };
    if (!body.stream) {
      const reply = await replyTo(c, answering, request);
      const message = { role: "assistant", ...messageOf(reply), refusal: null };
      const choices = [{ index: 0, message, logprobs: null, finish_reason: finishOf(reply) }];
      return c.json({ ...head, object: "chat.completion", choices, usage: USAGE }, 200);
    }

    const chunk = (fields: object): ServerEvent => ({
      data: JSON.stringify({ ...head, object: "chat.completion.chunk", ...fields }),
    });
    return streamEvents(c, {
      async produce(send) {
        let role: "assistant" | undefined = "assistant";
        const sendDelta = (delta: object, finish: string | null = null): void => {
          send(chunk({ choices: [{ index: 0, delta: { role, ...delta }, finish_reason: finish }] }));
          role = undefined;
        };
        const reply = await replyTo(c, answering, request, (text) => sendDelta({ content: text }));
        if (reply.tool) sendDelta(messageOf(reply));
        sendDelta({}, finishOf(reply));
        if (body.stream_options?.include_usage) send(chunk({ choices: [], usage: USAGE }));
        send({ data: "[DONE]" });
      },
      failureEvent: (error) => ({ data: JSON.stringify({ error: inOpenAiShape(error) }) }),
    });
  });
}
