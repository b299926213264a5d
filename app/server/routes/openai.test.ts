import OpenAI from "openai";
import { afterEach, beforeAll, expect, test, vi } from "vitest";
import { QUESTION, testServer } from "../testing/test-server.ts";

let server, client;
beforeAll(async () => {
  server = await testServer({ token: "secret" });
  client = new OpenAI({ baseURL: `${server.url}/v1`, apiKey: "secret", maxRetries: 0 });
});
afterEach(() => vi.restoreAllMocks());

const request = { model: "quoth", messages: [{ role: "user", content: QUESTION }] };
const textOf = (completion) => completion.choices[0].message.content;

test("lists its one model", async () => {
  expect((await client.models.list()).data).toEqual([await client.models.retrieve("quoth")]);
});

test("streamed and whole text are the same: the answer, and then its sources", async () => {
  const { answer } = (await server.call("/api/ask", { body: { question: QUESTION }, token: "secret" })).body;
  const whole = textOf(await client.chat.completions.create(request));
  const stream = client.chat.completions.stream({ ...request, stream_options: { include_usage: true } });
  const streamed = await stream.finalChatCompletion();
  expect(whole.startsWith(`${answer}\n\nSources:\n\n- [1] ${QUESTION} (documents/`)).toBe(true);
  expect(streamed).toMatchObject({
    choices: [{ finish_reason: "stop", message: { content: whole } }],
    usage: {},
  });
});

test("takes array content, system messages and unknown fields, and reads earlier turns as history", async () => {
  const earlier = textOf(await client.chat.completions.create(request));
  const ask = vi.spyOn(server.service.own.assistant, "ask");
  const parts = [
    { type: "text", text: "And without" },
    { type: "image_url", image_url: { url: "data:," } },
    { type: "text", text: "a retain cycle?" },
  ];
  await client.chat.completions.create({
    ...{ model: "any", temperature: 0.2, stream: null, made_up: { deep: [1] } },
    messages: [
      { role: "system", content: "Be brief." },
      ...request.messages,
      { role: "assistant", content: null, tool_calls: [] },
      { role: "assistant", content: earlier },
      { role: "user", content: parts, name: "me" },
    ],
  });
  expect(ask.mock.calls[0][0]).toEqual({
    question: "And without\na retain cycle?",
    history: [...request.messages, { role: "assistant", content: earlier.split("\n\nSources:")[0] }],
  });
});

test("errors have OpenAI's shape", async () => {
  const shape = { message: expect.any(String), type: "invalid_request_error", param: null };
  for (const messages of [
    [],
    [{ role: "system", content: "Hello" }],
    [{ role: "user", content: "" }],
    "text",
  ])
    await expect(client.chat.completions.create({ messages, stream: true })).rejects.toMatchObject({
      status: 400,
      error: shape,
    });
  await expect(client.withOptions({ apiKey: "other" }).models.list()).rejects.toMatchObject({
    status: 401,
    error: shape,
  });
});

test("a failure in mid-stream is an error to the client, not a short answer", async () => {
  vi.spyOn(server.service.own.assistant, "ask").mockImplementation(async (_request, { onDelta }) => {
    onDelta("Half");
    throw new Error("broken");
  });
  await expect(client.chat.completions.stream(request).finalContent()).rejects.toMatchObject({
    type: "server_error",
  });
});
