import { join } from "node:path";
import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { StdioClientTransport } from "@modelcontextprotocol/sdk/client/stdio.js";
import { afterAll, beforeAll, expect, test } from "vitest";
import { CLI, folderWith, runQuoth, samplesStore } from "../../testing/workspace.ts";

const QUESTION = "How can a block call itself?";
const client = new Client({ name: "test", version: "1" });
const data = samplesStore();
const call = (name, given) => client.callTool({ name, arguments: given });

beforeAll(() =>
  client.connect(
    new StdioClientTransport({
      command: process.execPath,
      args: [CLI, "mcp", "--data", data],
      env: process.env,
    }),
  ),
);
afterAll(() => client.close());

test("the official client can search, ask and read a thread", async () => {
  expect((await client.listTools()).tools.map(({ name }) => name)).toEqual(["search", "ask", "get_thread"]);
  const found = await call("search", { query: QUESTION, k: 2 });
  expect(found.structuredContent.hits).toHaveLength(2);

  const [{ threadId }] = (await call("ask", { question: QUESTION })).structuredContent.citations;
  expect((await call("get_thread", { threadId })).structuredContent.title).toBe(QUESTION);
});

test.each([
  [{ k: "3" }, { k: 3 }],
  [{ k: null, tags: null, full: null }, {}],
  [{ k: "", tags: "", full: "null" }, {}],
  [{ tags: "c++" }, { tags: ["c++"] }],
  [
    { tags: '["c++", "c"]', full: "true" },
    { tags: ["c++", "c"], full: true },
  ],
  [
    { query: 404, tags: [11] },
    { query: "404", tags: ["11"] },
  ],
])("takes %j as %j", async (given, meant) => {
  const [loose, plain] = await Promise.all(
    [given, meant].map((one) => call("search", { query: QUESTION, ...one })),
  );
  expect(plain.isError).toBeUndefined();
  expect(loose).toEqual(plain);
});

test("shows clients plain schemas all the same", async () => {
  const [{ inputSchema }] = (await client.listTools()).tools;
  expect(inputSchema).toMatchObject({
    required: ["query"],
    properties: {
      query: { type: "string", description: expect.any(String) },
      k: { type: "integer", maximum: 100, description: expect.any(String) },
      tags: { type: "array", items: { type: "string" } },
    },
  });
});

test("search gives a model excerpts, and a program whole posts", async () => {
  const { content, structuredContent } = await call("search", { query: QUESTION });
  const { hits } = JSON.parse(content[0].text);
  expect(Buffer.byteLength(content[0].text)).toBeLessThan(8000);
  expect(hits).toEqual(structuredContent.hits.map((hit) => ({ ...hit, text: expect.stringMatching(/\w/) })));
  const cut = hits.filter(({ text }, i) => text !== structuredContent.hits[i].text);
  expect(cut.length).toBeGreaterThan(0);
  for (const { text } of cut) expect(text.endsWith("[…]")).toBe(true);

  const full = await call("search", { query: QUESTION, full: true });
  expect(JSON.parse(full.content[0].text)).toEqual(structuredContent);
});

test.each([
  ["search", { query: "blocks", k: "many" }, /number/],
  ["get_thread", { threadId: "none" }, /no such thread/],
  ["ask", { question: " " }, /empty/],
  ["search", { query: "blocks", k: 101 }, /100/],
])("a bad call of %s is a tool error", async (name, given, message) => {
  expect(await call(name, given)).toMatchObject({
    isError: true,
    content: [{ text: expect.stringMatching(message) }],
  });
});

test("prints only the protocol, and answers what it was asked before its input ended", async () => {
  const hello = { protocolVersion: "2025-06-18", capabilities: {}, clientInfo: { name: "sh", version: "1" } };
  const input = [
    { id: 1, method: "initialize", params: hello },
    { method: "notifications/initialized" },
    { id: 2, method: "tools/call", params: { name: "ask", arguments: { question: QUESTION } } },
  ].map((message) => `${JSON.stringify({ jsonrpc: "2.0", ...message })}\n`);
  const { status, stdout } = await runQuoth(["mcp", "--data", data], { input: input.join("") });
  const replies = stdout
    .trimEnd()
    .split("\n")
    .map((line) => JSON.parse(line));
  expect(status).toBe(0);
  expect(replies).toMatchObject([{ id: 1 }, { id: 2, result: { structuredContent: { found: true } } }]);
});

test("with no store it says what to do, on standard error", async () => {
  const result = await runQuoth(["mcp", "--data", join(folderWith(), "none")]);
  expect(result).toMatchObject({ status: 1, stdout: "", stderr: expect.stringContaining("quoth ingest") });
});
