import { createOpenAI } from "@ai-sdk/openai";
import { generateText, streamText } from "ai";
import OpenAI from "openai";
import { afterEach, beforeAll, describe, expect, test, vi } from "vitest";
import { QUESTION, testServer } from "../testing/test-server.ts";

let server, client, model;
beforeAll(async () => {
  server = await testServer({ token: "secret" });
  client = new OpenAI({ baseURL: `${server.url}/v1`, apiKey: "secret", maxRetries: 0 });
  model = createOpenAI({ baseURL: `${server.url}/v1`, apiKey: "secret" })("quoth");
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
  await expect(client.responses.stream({ input: QUESTION }).finalResponse()).rejects.toMatchObject({
    type: "server_error",
  });
  const onError = vi.fn();
  expect(await streamText({ model, prompt: QUESTION, onError }).finishReason).toBe("error");
  expect(onError).toHaveBeenCalledOnce();
});

describe("responses", () => {
  const FOLLOW_UP = "What do the others say?";

  test("have the text of a chat completion, streamed or not, and an annotation at each marker", async () => {
    const text = textOf(await client.chat.completions.create(request));
    const whole = await client.responses.create({
      model: "quoth",
      input: QUESTION,
      instructions: "Be brief.",
    });
    expect(whole).toMatchObject({ status: "completed", output_text: text });
    const [{ annotations }] = whole.output[0].content;
    expect([...text].slice(annotations[0].index).join("")).toMatch(/^\[1\]/);

    const events = [];
    const input = [{ role: "user", content: [{ type: "input_text", text: QUESTION }] }];
    const stream = client.responses.stream({ input }).on("event", (event) => events.push(event));
    expect((await stream.finalResponse()).output).toMatchObject([{ content: [{ text, annotations }] }]);
    expect(events.map(({ delta }) => delta).join("")).toBe(text);
    expect(events.flatMap(({ annotation }) => annotation ?? [])).toEqual(annotations);
    expect(events.map((event) => event.sequence_number)).toEqual([...events.keys()]);
  });

  test("give the Vercel AI SDK text and sources, and know the answer that it refers back to", async () => {
    const whole = await generateText({ model, prompt: QUESTION });
    expect(whole).toMatchObject({ finishReason: "stop", warnings: [] });
    expect(whole.sources[0].filename).toMatch(/^documents/);
    const streamed = streamText({ model, prompt: QUESTION });
    expect([await streamed.text, (await streamed.sources).length]).toEqual([
      whole.text,
      whole.sources.length,
    ]);

    const ask = vi.spyOn(server.service.own.assistant, "ask");
    const messages = [...request.messages, ...whole.response.messages, { role: "user", content: FOLLOW_UP }];
    await generateText({ model, messages });
    expect(ask.mock.calls[0][0].history[1].content).toBe(whole.text.split("\n\nSources:")[0]);
  });

  test("go on from a previous response, unless it was not to be stored", async () => {
    const first = await client.responses.create({ input: QUESTION });
    const ask = vi.spyOn(server.service.own.assistant, "ask");
    const second = await client.responses.create({
      input: FOLLOW_UP,
      previous_response_id: first.id,
      store: false,
    });
    expect(ask.mock.calls[0][0].history).toMatchObject([...request.messages, { role: "assistant" }]);
    await expect(
      client.responses.create({ input: "Why?", previous_response_id: second.id }),
    ).rejects.toMatchObject({
      status: 400,
      message: expect.stringContaining("Send the whole chat"),
    });
  });

  test.each([undefined, "", [], 7, "x".repeat(16_001)].map((input) => ({ input })))(
    "refuse bad input %# before the stream starts",
    async ({ input }) => {
      await expect(client.responses.create({ input, stream: true })).rejects.toMatchObject({
        status: 400,
        type: "invalid_request_error",
      });
    },
  );

  test("are cancelled when the client leaves", async () => {
    const ask = vi
      .spyOn(server.service.own.assistant, "ask")
      .mockImplementation((_request, { onDelta, signal }) => {
        onDelta("Half");
        return new Promise((_resolve, reject) => signal.addEventListener("abort", reject));
      });
    for await (const { delta } of await client.responses.create({ input: QUESTION, stream: true }))
      if (delta) break;
    await vi.waitFor(() => expect(ask.mock.calls[0][1].signal.aborted).toBe(true));
  });
});

describe("side requests", () => {
  const TITLE = "Block call itself";
  const about = (instruction, answer = "Keep a weak reference. [1]") =>
    `${instruction}\n<chat_history>\nUSER: ${QUESTION}\nASSISTANT: ${answer}\n</chat_history>`;
  const said = async (content) =>
    textOf(await client.chat.completions.create({ messages: [{ role: "user", content }] }));

  test("get what they ask for in the shape that they show, however long the chat", async () => {
    const shown = async (example) => JSON.parse(await said(about(`Reply as ${example}`)));
    expect(await shown('{"title": "…"}')).toEqual({ title: TITLE });
    expect((await shown('{"tags": ["…"]}')).tags).toContain("objective-c");
    expect(await shown('{"queries": []}')).toEqual({ queries: [QUESTION] });
    expect(await said(about("Write a title for the chat.", "Long. ".repeat(9000)))).toBe(TITLE);
    expect(await said("Give an emoji that suits the message.\nMessage: ```Hello```")).toMatch(/^\p{Emoji}$/u);
    const typed = `${about('Go on with the text, as {"text": "…"}.')}\n<text>how can a block call</text>`;
    expect(JSON.parse(await said(typed))).toEqual({ text: " itself?" });
  });

  test("offer follow-ups that are then answered", async () => {
    const answer = await said(QUESTION);
    const { follow_ups: offered } = JSON.parse(await said(about('Reply as {"follow_ups": []}', answer)));
    expect(offered.length).toBeGreaterThan(2);
    const history = [...request.messages, { role: "assistant", content: answer }];
    for (const question of offered)
      expect(
        (await server.call("/api/ask", { body: { question, history }, token: "secret" })).body.certainty,
      ).toBe("sure");
  });

  test("follow a JSON schema or call a forced tool, in both protocols", async () => {
    const schema = {
      type: "object",
      properties: { language: { type: "string" }, title: { type: "string" } },
    };
    const json = JSON.stringify({ language: "English", title: TITLE });
    const input = about("Look at this conversation.");
    const messages = [{ role: "user", content: input }];
    const response_format = { type: "json_schema", json_schema: { name: "n", schema } };
    expect(textOf(await client.chat.completions.create({ messages, response_format }))).toBe(json);
    const text = { format: { type: "json_schema", name: "n", schema } };
    expect((await client.responses.create({ input, text })).output_text).toBe(json);

    const tool = { name: "name_chat", parameters: schema };
    const call = { name: tool.name, arguments: json };
    const chat = {
      messages,
      tools: [{ type: "function", function: tool }],
      tool_choice: { type: "function", function: { name: tool.name } },
    };
    for (const completion of [
      client.chat.completions.create(chat),
      client.chat.completions.stream(chat).finalChatCompletion(),
    ])
      expect((await completion).choices).toMatchObject([
        { finish_reason: "tool_calls", message: { tool_calls: [{ function: call }] } },
      ]);
    const stream = client.responses.stream({
      input,
      tools: [{ type: "function", ...tool }],
      tool_choice: "required",
    });
    expect((await stream.finalResponse()).output).toMatchObject([call]);
  });
});
