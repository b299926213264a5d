import { expect, test, vi } from "vitest";
import { modelServer } from "../../../answer/generation/testing/model-server.ts";
import { AT_ONCE } from "../http/limits.ts";
import { QUESTION, testServer } from "../testing/test-server.ts";

test("a stalled language model holds up no search, and its calls end when their clients leave", async () => {
  const model = await modelServer(() => {});
  const settings = { llm: "openai:m", llmUrl: model.urlFor("openai"), llmTimeout: 300 };
  const server = await testServer({ settings });
  const leaving = new AbortController();
  const ask = (stream) =>
    server.call("/api/ask", { body: { question: QUESTION, stream }, signal: leaving.signal });
  const asked = Promise.allSettled(Array.from({ length: AT_ONCE.local }, (_, i) => ask(i % 2 === 0)));
  await vi.waitFor(() => expect(model.calls).toHaveLength(AT_ONCE.local), { timeout: 100_000 });

  expect((await server.call("/api/search", { body: { query: QUESTION } })).status).toBe(200);
  expect((await server.call("/api/status")).body.llm).toBe("openai:m");
  leaving.abort();
  await Promise.all([asked, ...model.calls.map(({ closed }) => closed)]);
  expect(server.log.filter(({ status }) => status === 499)).toHaveLength(AT_ONCE.local);
});
