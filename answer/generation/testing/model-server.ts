import { createServer } from "node:http";
import { afterAll } from "vitest";

const event = (data, name) => `${name ? `event: ${name}\n` : ""}data: ${JSON.stringify(data)}\n\n`;
const openai = (delta, finish_reason = null, usage) =>
  event({
    id: "c1",
    object: "chat.completion.chunk",
    created: 1,
    model: "m",
    choices: [{ index: 0, delta, finish_reason }],
    usage,
  });
const anthropic = (type, fields) => event({ type, ...fields }, type);
const ollama = (message, fields) =>
  `${JSON.stringify({ model: "m", message: { role: "assistant", content: "", ...message }, done: false, ...fields })}\n`;

/** Each provider's streaming protocol, by the path of its endpoint. */
const PROTOCOLS = {
  "/v1/chat/completions": {
    type: "text/event-stream",
    start: openai({ role: "assistant", content: "" }),
    text: (content) => openai({ content }),
    thought: (text, field = "reasoning_content") => openai({ [field]: text }),
    end: (reason = "stop", prompt_tokens = 9) => `${openai({}, reason, { prompt_tokens })}data: [DONE]\n\n`,
    error: (message) => event({ error: { message, type: "server_error" } }),
    errorBody: (message) => ({ error: { message, type: "error", code: null } }),
  },
  "/v1/messages": {
    type: "text/event-stream",
    start:
      anthropic("message_start", {
        message: {
          id: "m1",
          type: "message",
          role: "assistant",
          model: "m",
          content: [],
          stop_reason: null,
          usage: { input_tokens: 9, output_tokens: 1 },
        },
      }) +
      anthropic("content_block_start", { index: 0, content_block: { type: "text", text: "" } }) +
      anthropic("ping"),
    text: (text) => anthropic("content_block_delta", { index: 0, delta: { type: "text_delta", text } }),
    thought: (thinking) =>
      anthropic("content_block_delta", { index: 0, delta: { type: "thinking_delta", thinking } }),
    end: (stop_reason = "end_turn") =>
      anthropic("content_block_stop", { index: 0 }) +
      anthropic("message_delta", {
        delta: { stop_reason },
        usage: { output_tokens: 9 },
      }) +
      anthropic("message_stop"),
    error: (message) => anthropic("error", { error: { type: "overloaded_error", message } }),
    errorBody: (message) => ({ type: "error", error: { type: "api_error", message } }),
  },
  "/api/chat": {
    type: "application/x-ndjson",
    start: "",
    text: (content) => ollama({ content }),
    thought: (thinking) => ollama({ thinking }),
    end: (done_reason = "stop", prompt_eval_count = 9) =>
      ollama({}, { done: true, done_reason, prompt_eval_count }),
    error: (error) => `${JSON.stringify({ error })}\n`,
    errorBody: (error) => ({ error }),
  },
};

const servers = [];
afterAll(() => {
  for (const server of servers) server.close().closeAllConnections();
});

/** A model server on loopback. `handle` is given each call, with the means to answer it in its protocol. Other paths get `{}`. */
export async function modelServer(handle) {
  const calls = [];
  const server = createServer(async (request, response) => {
    const body = Buffer.concat(await request.toArray()).toString();
    const protocol = PROTOCOLS[request.url];
    const closed = new Promise((resolve) => response.on("close", resolve));
    const call = { path: request.url, headers: request.headers, body, closed, response, protocol };
    calls.push(call);
    if (!protocol) return response.writeHead(200, { "content-type": "application/json" }).end("{}");
    const open = () => response.writeHead(200, { "content-type": protocol.type }).write(protocol.start);
    const send = (text) => (response.headersSent || open(), response.write(text));
    await handle({
      ...call,
      count: calls.length,
      send,
      say: (text) => send(protocol.text(text)),
      end: (...how) => (send(protocol.end(...how)), response.end()),
      refuse: (status, message, headers) =>
        response
          .writeHead(status, { "content-type": "application/json", ...headers })
          .end(JSON.stringify(typeof message === "string" ? protocol.errorBody(message) : message)),
    });
  });
  servers.push(server);
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  const origin = `http://127.0.0.1:${server.address().port}`;
  return { calls, origin, server, urlFor: (provider) => (provider === "openai" ? `${origin}/v1` : origin) };
}

export function saying(reply) {
  return ({ say, end }) => (say(reply), end());
}
