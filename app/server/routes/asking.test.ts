import { afterEach, beforeAll, describe, expect, test, vi } from "vitest";
import { QuothError } from "../../../core/errors.ts";
import { eventsOf, QUESTION, rawStatus, testServer } from "../testing/test-server.ts";
import { answer, hit, thread } from "./schemas.ts";

let server;
beforeAll(async () => (server = await testServer()));
afterEach(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
});

const ask = (body, options) => server.call("/api/ask", { body: { question: QUESTION, ...body }, ...options });
const replaceAsk = (work) => vi.spyOn(server.service.own.assistant, "ask").mockImplementation(work);

test("hits, answers and threads hold just what their schemas describe", async () => {
  const { hits } = (await server.call("/api/search", { body: { query: QUESTION, k: 30 } })).body;
  const answered = (await ask()).body;
  const whole = (await server.call(`/api/threads/${answered.citations[0].threadId}`)).body;
  expect(hits).toHaveLength(30);
  expect(hits.map((one) => hit.parse(one))).toEqual(hits);
  expect(answer.parse(answered)).toEqual(answered);
  expect(thread.parse(whole)).toEqual(whole);
  expect(whole.title).toBe(QUESTION);
});

test("a body of undeclared length is read", async () => {
  const inPieces = (open) => open.write('{"query":', () => open.end('"blocks"}'));
  expect(await rawStatus(`${server.url}/api/search`, { method: "POST" }, inPieces)).toBe(200);
});

test("a tag filter holds", async () => {
  const { hits } = (await server.call("/api/search", { body: { query: QUESTION, tags: ["c++"] } })).body;
  expect(hits.length).toBeGreaterThan(0);
  expect(hits.filter(({ tags }) => !tags.includes("c++"))).toEqual([]);
});

describe("bad requests", () => {
  test.each([
    ["broken JSON", "/api/ask", '{"question": ', /not valid JSON/],
    ["no body", "/api/ask", "", /not valid JSON/],
    ["null", "/api/ask", "null", /expected object/],
    ["a wrong type", "/api/ask", { question: 7 }, /question: .*expected string/],
    ["a blank question", "/api/ask", { question: " \n", stream: true }, /empty/],
    ["a long question", "/api/ask", { question: "a".repeat(16_001) }, /16000 characters/],
    ["a wrong role", "/api/ask", { question: "a", history: [{ role: "x", content: "" }] }, /history.0.role/],
    [
      "a long history",
      "/api/ask",
      { question: "a", history: Array(1001).fill({ role: "user", content: "" }) },
      /1000/,
    ],
    ["a huge history of nothing", "/api/ask", { question: "a", history: Array(900_000).fill(0) }, /1000/],
    [
      "deep nesting",
      "/api/ask",
      `{"question":${"[".repeat(500_000)}${"]".repeat(500_000)}}`,
      /expected string/,
    ],
    ["k over 100", "/api/search", { query: "a", k: 101 }, /k: .*100/],
    ["a fraction for k", "/api/search", { query: "a", k: 1.5 }, /k: /],
  ])("%s is a 400", async (_name, path, body, message) => {
    const { status, body: reply } = await server.call(path, { body });
    expect([status, reply]).toEqual([
      400,
      { error: { code: "invalid_request", message: expect.stringMatching(message) } },
    ]);
  });

  test.each(["a", "(", "😀", "a "])("a question of 16,000 characters of %j is answered", async (run) => {
    const question = run.repeat(16_000 / run.length);
    expect(
      (await ask({ question, history: Array(100).fill({ role: "user", content: question.slice(8000) }) }))
        .status,
    ).toBe(200);
  });

  test("a body over the limit is refused before it has all come", async () => {
    const [url, method] = [`${server.url}/api/ask`, "POST"];
    const headers = { "Content-Length": 3_000_000 };
    expect(await rawStatus(url, { method, headers }, (open) => open.write("{"))).toBe(413);
    expect(await rawStatus(url, { method }, (open) => open.write(" ".repeat(2_200_000)))).toBe(413);
  });

  test.each(["/api/threads/none", "/api/nothing", "/assets/..%2F..%2Fcli.js", "/assets/none.js"])(
    "%s is a 404",
    async (path) => {
      expect(await server.call(path)).toMatchObject({ status: 404, body: { error: { code: "not_found" } } });
    },
  );
});

describe("streaming", () => {
  test("the deltas add up to the answer, which is the unstreamed one", async () => {
    const [whole, streamed] = [await ask(), await ask({ stream: true })];
    const events = eventsOf(streamed.text);
    expect(events.pop()).toEqual({ event: "answer", data: whole.body });
    expect(events.map(({ event, data }) => event === "delta" && data.text).join("")).toBe(whole.body.answer);
    expect(streamed.headers.get("X-Accel-Buffering")).toBe("no");
    expect(streamed.headers.get("Cache-Control")).toContain("no-transform");
  });

  test("text survives any cut, also between the halves of an emoji", async () => {
    const text = "é😀[12]\r\n\ndata: x";
    replaceAsk(async (_request, { onDelta }) => {
      for (const unit of text.split("")) onDelta(unit);
      return { answer: text };
    });
    const events = eventsOf((await ask({ stream: true })).text);
    expect(
      events
        .slice(0, -1)
        .map(({ data }) => data.text)
        .join(""),
    ).toBe(text);
  });

  test("a slow answer gets heartbeats, and is cancelled when its client leaves", async () => {
    vi.useFakeTimers({ toFake: ["setInterval", "clearInterval"] });
    const left = new Promise((resolve) =>
      replaceAsk((_request, { signal }) => {
        vi.advanceTimersByTime(5000);
        return new Promise((_resolve, reject) =>
          signal.addEventListener("abort", () => resolve(reject(signal.reason))),
        );
      }),
    );
    const body = JSON.stringify({ question: QUESTION, stream: true });
    const reader = (await fetch(`${server.url}/api/ask`, { method: "POST", body })).body.getReader();
    expect(Buffer.from((await reader.read()).value).toString()).toMatch(/^: .*\n\n$/);
    await reader.cancel();
    await left;
    expect(server.log.at(-1).status).toBe(499);
  });

  test("the text of an unforeseen failure reaches the log, and no client", async () => {
    replaceAsk(async (_request, { onDelta }) => {
      onDelta?.("Half");
      throw new Error("the inner workings");
    });
    const [whole, streamed] = [await ask(), await ask({ stream: true })];
    expect(whole.status).toBe(500);
    expect(eventsOf(streamed.text).at(-1)).toEqual({ event: "error", data: whole.body });
    expect(whole.text).not.toContain("inner workings");
    await vi.waitFor(() =>
      expect(server.log.at(-1)).toMatchObject({ status: 200, error: "the inner workings" }),
    );
  });
});

test("while the store is down, health and questions give 503, and then they recover", async () => {
  const statuses = async () =>
    (await Promise.all([server.call("/healthz"), ask(), ask({ stream: true })])).map(
      ({ status, headers }) => `${status} ${headers.get("Retry-After")}`,
    );
  for (const method of ["totals", "termStatistics", "candidates"])
    vi.spyOn(server.service.own.store, method).mockRejectedValue(
      new QuothError("unavailable", "It is down."),
    );
  expect(await statuses()).toEqual(Array(3).fill("503 2"));
  vi.restoreAllMocks();
  expect(await statuses()).toEqual(Array(3).fill("200 null"));
});

test("past the queue's bound the reply is 429, and all that waited are answered", async () => {
  let release;
  const held = new Promise((resolve) => (release = resolve));
  replaceAsk(() => held);
  const replies = Array.from({ length: 8 + 256 + 1 }, () => ask());
  const refused = await Promise.race(replies);
  expect([refused.status, refused.headers.get("Retry-After"), refused.body.error.code]).toEqual([
    429,
    "2",
    "busy",
  ]);
  expect((await server.call("/healthz")).status).toBe(200);
  release({});
  expect((await Promise.all(replies)).filter(({ status }) => status === 200)).toHaveLength(8 + 256);
});

test("each request gets one log line, without its question", async () => {
  await server.call("/healthz");
  server.log.length = 0;
  await ask();
  await vi.waitFor(() => expect(server.log.at(-1).path).toBe("/api/ask"));
  expect(server.log).toEqual([
    { time: expect.any(String), method: "POST", path: "/api/ask", status: 200, ms: expect.any(Number) },
  ]);
});
