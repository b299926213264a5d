import { randomUUID } from "node:crypto";
import { createRoute, z } from "@hono/zod-openapi";
import type { Message } from "../../../answer/answer.ts";
import { checkQuestion } from "../../../answer/limits.ts";
import { QuothError } from "../../../core/errors.ts";
import { citationList, withoutCitationList } from "../../citation-list.ts";
import type { App } from "../http/context.ts";
import { type ServerEvent, streamEvents } from "../http/event-stream.ts";
import { inOpenAiShape } from "../http/failures.ts";
import { MAX_HISTORY, MAX_MESSAGE_PARTS } from "../http/limits.ts";
import type { Answering } from "../service/answering.ts";
import { json, jsonBody, readJson } from "./schemas.ts";

const MODEL = "quoth";
/** Clients expect the field, and Quoth bills for nothing. */
const USAGE = { prompt_tokens: 0, completion_tokens: 0, total_tokens: 0 };

const message = z.object({
  role: z.string(),
  content: z
    .union([
      z.string(),
      z.array(z.object({ type: z.string(), text: z.string().optional() })).max(MAX_MESSAGE_PARTS),
    ])
    .nullish(),
});
const model = z.object({ id: z.string(), object: z.string(), created: z.int(), owned_by: z.string() });
const failure = json(
  z.object({ error: z.object({ message: z.string(), type: z.string(), param: z.null(), code: z.string() }) }),
  "An error in OpenAI's shape.",
);
const failures = { "4XX": failure, "5XX": failure };

const complete = createRoute({
  method: "post",
  path: "/v1/chat/completions",
  summary: "Answer the last user message, in OpenAI's protocol",
  middleware: readJson,
  request: {
    body: jsonBody(
      z.object({
        model: z.string().nullish().describe("Any name is taken."),
        messages: z.array(message).max(MAX_HISTORY),
        stream: z.boolean().nullish(),
        stream_options: z.object({ include_usage: z.boolean().nullish() }).nullish(),
      }),
    ),
  },
  responses: {
    200: {
      description:
        "A chat completion, or with `stream` its chunks. The sources are listed at the end of the text.",
      content: {
        "application/json": { schema: { type: "object" } },
        "text/event-stream": { schema: { type: "string" } },
      },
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

/** System and tool messages, and parts that are not text, say nothing about what to search for. */
function toRequest(messages: z.infer<typeof message>[]): { question: string; history: Message[] } {
  const chat = messages.flatMap(({ role, content }): Message[] => {
    const text =
      typeof content === "string" ? content : (content ?? []).flatMap((part) => part.text ?? []).join("\n");
    if (role === "assistant") return text ? [{ role, content: withoutCitationList(text) }] : [];
    return role === "user" ? [{ role, content: text }] : [];
  });
  const last = chat.findLastIndex(({ role }) => role === "user");
  const question = chat[last]?.content;
  if (question === undefined)
    throw new QuothError("invalid_request", "No message has the role user. Put the question in one.");
  return { question: checkQuestion(question), history: chat.slice(0, last) };
}

const inSeconds = (): number => Math.floor(Date.now() / 1000);

export function addOpenAiRoutes(app: App, { answering }: { answering: Answering }): void {
  const quoth = { id: MODEL, object: "model", created: inSeconds(), owned_by: MODEL };
  app.openapi(listModels, (c) => c.json({ object: "list", data: [quoth] }, 200));
  app.openapi(getModel, (c) => c.json(quoth, 200));

  app.openapi(complete, async (c) => {
    const { messages, stream, stream_options: streamOptions } = c.req.valid("json");
    const request = toRequest(messages);
    const head = { id: `chatcmpl-${randomUUID()}`, created: inSeconds(), model: MODEL };
    if (!stream) {
      const answer = await answering.ask(c, request);
      const reply = { role: "assistant", content: answer.answer + citationList(answer), refusal: null };
      const choices = [{ index: 0, message: reply, logprobs: null, finish_reason: "stop" }];
      return c.json({ ...head, object: "chat.completion", choices, usage: USAGE }, 200);
    }

    const chunk = (fields: object): ServerEvent => ({
      data: JSON.stringify({ ...head, object: "chat.completion.chunk", ...fields }),
    });
    return streamEvents(c, {
      async produce(send) {
        let role: "assistant" | undefined = "assistant";
        const sendText = (content: string): void => {
          send(chunk({ choices: [{ index: 0, delta: { role, content }, finish_reason: null }] }));
          role = undefined;
        };
        sendText(citationList(await answering.ask(c, request, sendText)));
        send(chunk({ choices: [{ index: 0, delta: {}, finish_reason: "stop" }] }));
        if (streamOptions?.include_usage) send(chunk({ choices: [], usage: USAGE }));
        send({ data: "[DONE]" });
      },
      failureEvent: (error) => ({ data: JSON.stringify({ error: inOpenAiShape(error) }) }),
    });
  });
}
