import { once } from "node:events";
import { createServer } from "node:http";
import { connect } from "node:net";
import { afterAll, beforeEach, expect, it, vi } from "vitest";
import { isLoopback } from "../../ingest/sources/address.ts";
import { loadPrompt } from "../../prompts/templates.ts";
import { openChatModel } from "./chat-model.ts";
import { readSettings } from "./settings.ts";
import { modelServer, saying } from "./testing/model-server.ts";

// So that a server on loopback can stand for one elsewhere.
vi.mock("../../ingest/sources/address.ts", () => ({ isLoopback: vi.fn() }));

const model = await modelServer(saying("Yes."));
const { port } = model.server.address();
const tunnels = [];
const proxy = createServer().on("connect", ({ url }, socket) => {
  tunnels.push(url);
  const onward = connect(port, "127.0.0.1", () => socket.write("HTTP/1.1 200 OK\r\n\r\n"));
  for (const end of [socket, onward]) end.on("error", () => {});
  socket.pipe(onward).pipe(socket);
});
await once(proxy.listen(0, "127.0.0.1"), "listening");
const PROXY = `http://127.0.0.1:${proxy.address().port}`;
afterAll(() => void proxy.close());

beforeEach(() => {
  for (const name of ["https_proxy", "http_proxy", "no_proxy"])
    for (const cased of [name, name.toUpperCase()]) vi.stubEnv(cased, undefined);
  isLoopback.mockReturnValue(false);
  tunnels.length = 0;
});

async function ask(provider, llmUrl = model.urlFor(provider)) {
  const chat = await openChatModel({
    ...readSettings({ llm: `${provider}:m`, llmUrl }, {}),
    prompt: await loadPrompt(),
  });
  let reply = "";
  for await (const text of chat({ question: "Is it?", sources: "", history: "" })) reply += text;
  return reply;
}

it.each(["openai", "anthropic", "ollama"])("calls %s through HTTP_PROXY", async (provider) => {
  vi.stubEnv("HTTP_PROXY", PROXY);
  expect([await ask(provider), tunnels[0]]).toEqual(["Yes.", `127.0.0.1:${port}`]);
});

it("asks HTTPS_PROXY for a tunnel, and names it when that leads nowhere", async () => {
  vi.stubEnv("HTTPS_PROXY", PROXY);
  await expect(ask("openai", `https://127.0.0.1:${port}/v1`)).rejects.toMatchObject({
    detail: expect.stringContaining("HTTPS_PROXY"),
  });
  expect(tunnels).toContain(`127.0.0.1:${port}`);
});

it.each([
  ["a host in NO_PROXY", () => vi.stubEnv("NO_PROXY", "127.0.0.1")],
  ["this machine", () => isLoopback.mockReturnValue(true)],
])("goes straight to %s", async (_, arrange) => {
  vi.stubEnv("HTTP_PROXY", PROXY);
  arrange();
  expect([await ask("ollama"), tunnels]).toEqual(["Yes.", []]);
});

it("refuses a proxy that is no URL, without repeating it", async () => {
  vi.stubEnv("HTTP_PROXY", "me:secret at the proxy");
  await expect(ask("openai")).rejects.toThrow(/^HTTPS_PROXY or HTTP_PROXY is not a URL[^@]*8080\.$/);
});
