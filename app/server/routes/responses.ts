import { randomUUID } from "node:crypto";
import { createRoute, z } from "@hono/zod-openapi";
import { QuothError } from "../../../core/errors.ts";
import { createKeptChats, type KeptChats } from "../chat-clients/kept-chats.ts";
import { chatOf, type ClientRequest, replyTo } from "../chat-clients/reply.ts";
import { createResponseBuilder, type ResponseBuilder } from "../chat-clients/response-events.ts";
import type { App } from "../http/context.ts";
import { type ServerEvent, streamEvents } from "../http/event-stream.ts";
import { inOpenAiShape } from "../http/failures.ts";
import { KEPT_RESPONSES, MAX_HISTORY } from "../http/limits.ts";
import { type Answering, recent } from "../service/answering.ts";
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
import { jsonBody, readJson } from "./schemas.ts";

const item = z.object({ role: z.string().optional(), content, id: z.string().nullish() });
const format = z.object({ format: z.object({ schema: z.unknown() }) });

const body = z.object({
  ...sharedFields,
  input: z.union([z.string(), z.array(item).max(MAX_HISTORY)], {
    error: `Give the question as a string, or as up to ${MAX_HISTORY} items with a role and content`,
  }),
  instructions: z.string().nullish(),
  previous_response_id: z.string().nullish().describe("Goes on with a recent response's chat."),
  store: z.boolean().nullish().describe("False: the chat is not kept in memory for a later request."),
  text: forSideRequests,
});
type Body = z.infer<typeof body>;

const respond = createRoute({
  method: "post",
  path: "/v1/responses",
  summary: "Answer the last user message, in OpenAI's Responses protocol",
  middleware: readJson,
  request: { body: jsonBody(body) },
  responses: {
    200: {
      description: "A response, or with `stream` its events. Each citation marker has an annotation.",
      content: jsonOrEvents,
    },
    ...failures,
  },
});

/** A response and its message share all of their id but the prefix. */
const keyOf = (id: string): string => id.replace(/^(?:resp|msg)_/, "");

function messagesOf(
  { input, instructions, previous_response_id: previous }: Body,
  kept: KeptChats,
): ClientRequest["messages"] {
  const earlier = previous ? kept.get(keyOf(previous)) : [];
  if (!earlier)
    throw new QuothError(
      "invalid_request",
      "previous_response_id: Quoth has no such response. It keeps only recent ones, until it stops. Send the whole chat as input.",
    );
  const items = typeof input === "string" ? [{ role: "user", content: input, id: undefined }] : input;
  // A reference to a forgotten answer is passed over: the questions around it still give a follow-up its subject.
  const given = items.flatMap((one): ClientRequest["messages"] =>
    !one.role && one.id ? (kept.get(keyOf(one.id))?.slice(-1) ?? []) : [one],
  );
  return [{ role: "system", content: instructions }, ...earlier, ...given];
}

export function addResponsesRoute(app: App, { answering }: { answering: Answering }): void {
  const kept = createKeptChats(KEPT_RESPONSES);

  app.openapi(respond, async (c) => {
    const given = c.req.valid("json");
    const messages = messagesOf(given, kept);
    const request = {
      messages,
      schema: format.safeParse(given.text).data?.format.schema,
      tool: forcedTool(given),
    };
    const key = randomUUID().replaceAll("-", "");
    const head = {
      ...{ id: `resp_${key}`, object: "response", created_at: inSeconds(), model: MODEL },
      ...{
        instructions: given.instructions ?? null,
        previous_response_id: given.previous_response_id ?? null,
      },
      ...{ store: given.store ?? true, error: null, incomplete_details: null, metadata: {} },
      ...{ tools: [], tool_choice: "auto", parallel_tool_calls: false, temperature: null, top_p: null },
    };

    async function build(builder: ResponseBuilder): Promise<object> {
      const reply = await replyTo(c, answering, request, builder.addText);
      const said = { role: "assistant" as const, content: reply.answer?.answer ?? reply.text };
      if (head.store) kept.keep(key, recent([...chatOf(messages), said]));
      return builder.finish(reply);
    }
    if (!given.stream) return c.json(await build(createResponseBuilder({ head, key })), 200);

    let sequence = 0;
    const event = (type: string, fields: object): ServerEvent => ({
      event: type,
      data: JSON.stringify({ type, sequence_number: sequence++, ...fields }),
    });
    return streamEvents(c, {
      async produce(send) {
        await build(createResponseBuilder({ head, key }, (type, fields) => send(event(type, fields))));
      },
      // The reference has the fields at the top, but OpenAI's own client throws only if they are under `error`.
      failureEvent: (failure) => event("error", { ...failure, param: null, error: inOpenAiShape(failure) }),
    });
  });
}
