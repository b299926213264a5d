import { setTimeout as sleep } from "node:timers/promises";
import { awaitAllCallbacks } from "@langchain/core/callbacks/promises";
import { afterEach, describe, expect, it, vi } from "vitest";
import { CAFE, embedder, evidenceOf, POP, RETRY, written } from "../answer/generation/testing/evidence.ts";
import { modelServer, saying } from "../answer/generation/testing/model-server.ts";
import { folderWith, openTestQuoth, runQuoth, samplesStore } from "../testing/workspace.ts";
import { openWriter } from "./open-writer.ts";

const KEY = "key-0123456789";

// LangSmith's client reads its address once, so it is set before anything can make one.
const langsmith = await modelServer(() => {});
process.env.LANGSMITH_ENDPOINT = process.env.LANGCHAIN_ENDPOINT = langsmith.origin;

// These clients have default addresses on the internet. None may be called, whatever goes wrong.
const strays = [];
const realFetch = fetch;
vi.stubGlobal("fetch", (target, request) => {
  const { hostname } = new URL(target.url ?? target);
  if (hostname === "127.0.0.1") return realFetch(target, request);
  strays.push(hostname);
  return Promise.reject(new Error(`${hostname} is not on loopback.`));
});

afterEach(() => {
  vi.unstubAllEnvs();
  expect(strays).toEqual([]);
});

async function setUp(provider, handle, settings = {}) {
  const server = await modelServer(handle);
  const log = [];
  const writer = await openWriter(
    { llm: `${provider}:some:model`, llmUrl: server.urlFor(provider), ...settings },
    embedder,
    { warn: (line) => log.push(line) },
  );
  return { ...server, writer, log };
}

describe.each(["openai", "anthropic", "ollama"])("the %s client", (provider) => {
  it("gives the same answer when the stream is cut at every byte", async () => {
    const { writer, calls } = await setUp(provider, async ({ protocol, send, end }) => {
      send(protocol.thought(POP));
      for (const byte of Buffer.from([`${CAFE}[1`, `2] ${RETRY}`].map(protocol.text).join(""))) {
        await new Promise((resolve) => setImmediate(resolve, send(Buffer.of(byte))));
      }
      end();
    });
    expect((await written(writer)).answer).toBe(
      `The café 😀 worker sets x = \`[0]\` before it starts. [1] ${RETRY} [2]`,
    );
    expect(JSON.parse(calls[0].body)).toMatchObject({ model: "some:model", stream: true });
    expect(calls[0].body).toContain(RETRY);
  });

  it("sends another server no key but the one meant for it", async () => {
    for (const name of ["OPENAI_API_KEY", "OPENAI_ORG_ID", "ANTHROPIC_API_KEY", "ANTHROPIC_AUTH_TOKEN"])
      vi.stubEnv(name, "private");
    const keyless = await setUp(provider, saying(POP));
    vi.stubEnv("QUOTH_LLM_KEY", KEY);
    const keyed = await setUp(provider, saying(POP));
    for (const { writer } of [keyless, keyed]) await written(writer);
    expect(JSON.stringify(keyless.calls[0].headers)).not.toMatch(/private|authorization|x-api-key/);
    expect(JSON.stringify(keyed.calls[0].headers)).toContain(KEY);
    expect(JSON.stringify(keyed.calls[0].headers)).not.toContain("private");
  });

  it.each([
    ["a server error", 2, "failed", ({ refuse }) => refuse(500, `inner ${KEY}`)],
    ["a rate limit", 2, "is rate-limited", ({ refuse }) => refuse(429, "inner")],
    [
      "a long rate limit",
      1,
      "is rate-limited",
      ({ refuse }) => refuse(429, "inner", { "retry-after": "60" }),
    ],
    ["a wrong key", 1, "refused the request", ({ refuse }) => refuse(401, `inner ${KEY.slice(0, 9)}***`)],
    ["a redirect", 1, "failed", ({ refuse }) => refuse(307, "inner", { location: "/elsewhere" })],
    ["a web page", 2, "broke off", ({ response }) => response.end("<html>inner</html>")],
    ["a hang-up", 2, "could not be reached", ({ response }) => response.destroy()],
    [
      "an error in the stream",
      1,
      "broke off",
      ({ say, response, protocol }) => (say("Call"), response.end(protocol.error("inner"))),
    ],
    [
      "a stream that ends early",
      1,
      "broke off",
      ({ say, response }) => (say(POP.slice(0, -15)), response.end()),
    ],
    [
      "a rate limit until a late date",
      1,
      "is rate-limited",
      ({ refuse }) => refuse(429, "inner", { "retry-after": new Date(Date.now() + 60_000).toUTCString() }),
    ],
    [
      "a spent quota",
      1,
      "has used up its quota",
      ({ refuse }) => refuse(429, { error: { message: "inner", code: "insufficient_quota" } }),
    ],
    [
      "a prompt that is too long",
      1,
      "had no room for the whole prompt",
      ({ refuse }) => refuse(400, "the input length exceeds the context length"),
    ],
  ])("falls back on the quoted answer after %s", async (_, tries, why, handle) => {
    vi.stubEnv("QUOTH_LLM_KEY", KEY);
    const { writer, calls, log } = await setUp(provider, handle);
    const answer = await written(writer);
    expect(answer).toMatchObject({
      mode: "quoted",
      answer: `${POP} [1]\n\nThe language model ${why}, so this answer is quoted from the sources.`,
    });
    expect(calls).toHaveLength(tries);
    expect(log).toEqual([expect.stringContaining(why)]);
    expect(JSON.stringify([answer, log])).not.toContain(KEY.slice(0, 9));
  });

  it.each([
    ["sends nothing", () => {}],
    [
      "sends only empty chunks",
      ({ say, closed }) => {
        const timer = setInterval(say, 20, "");
        closed.then(() => clearInterval(timer));
      },
    ],
  ])("hangs up on a server that %s", async (_, handle) => {
    const { writer, calls, log } = await setUp(provider, handle, { llmTimeout: 0.3 });
    expect((await written(writer)).notice).toContain("took too long");
    expect(log[0]).toContain("sent nothing for 0.3 s");
    await Promise.all(calls.map(({ closed }) => closed));
  });

  it("cancels the call of a client that leaves, and no other", async () => {
    const leaving = new AbortController();
    const { writer, calls, log } = await setUp(
      provider,
      async ({ body, say, end }) => {
        say(`${POP} A failed `);
        if (body.includes("leaver")) return;
        await vi.waitFor(() => expect(calls).toHaveLength(2), 60_000);
        await calls.find((call) => call.body.includes("leaver")).closed;
        say(RETRY.slice("A failed ".length));
        end();
      },
      { llmTimeout: 300 },
    );
    const staying = written(writer);
    const left = writer(evidenceOf(undefined, { question: "leaver" }), {
      signal: leaving.signal,
      onDelta: () => leaving.abort(),
    });
    await expect(left).rejects.toMatchObject({ name: "AbortError" });
    expect((await staying).answer).toBe(`${POP} [1] ${RETRY} [2]`);
    expect(log).toEqual([]);
  });
});

it("tries again after a passing fault", async () => {
  const { writer } = await setUp("openai", (call) =>
    call.count === 1 ? call.refuse(503, "busy") : saying(RETRY)(call),
  );
  expect((await written(writer)).answer).toBe(`${RETRY} [1]`);
});

it("waits until the date of Retry-After", async () => {
  const until = new Date(Date.now() + 2000).toUTCString();
  let isEarly;
  const { writer } = await setUp("openai", (call) => {
    isEarly = Date.now() < Date.parse(until) - 50;
    return call.count === 1 ? call.refuse(429, "busy", { "retry-after": until }) : saying(RETRY)(call);
  });
  expect([(await written(writer)).mode, isEarly]).toEqual(["generated", false]);
});

it("does without the fields that a server refuses, from then on", async () => {
  const { writer, calls } = await setUp("openai", (call) => {
    const { temperature, stream_options } = JSON.parse(call.body);
    if (temperature === 0) return call.refuse(400, "This model takes no temperature but 1.");
    if (stream_options) return call.refuse(422, { detail: [{ loc: ["body", "stream_options"] }] });
    saying(RETRY)(call);
  });
  for (const count of [3, 4])
    expect([(await written(writer)).answer, calls.length]).toEqual([`${RETRY} [1]`, count]);
});

it.each([
  ["openai", "length", "ran out of room"],
  ["openai", "content_filter", "was stopped by a content filter"],
  ["openai", "tool_calls", "broke off"],
  ["openai", "one_of_its_own", "broke off"],
  ["anthropic", "max_tokens", "ran out of room"],
  ["anthropic", "model_context_window_exceeded", "ran out of room"],
  ["anthropic", "refusal", "was stopped by a content filter"],
  ["anthropic", "pause_turn", "broke off"],
  ["ollama", "length", "ran out of room"],
])("keeps only whole sentences when %s ends with %s", async (provider, reason, why) => {
  const { writer } = await setUp(
    provider,
    ({ say, end }) => (say(`${RETRY} [2] ${POP.slice(0, -15)}`), end(reason)),
  );
  expect((await written(writer)).answer).toBe(
    `${RETRY} [1]\n\n${POP} [2]\n\nThe language model ${why}, so the rest of this answer is quoted from the sources.`,
  );
});

it.each([
  ["ollama", 1000 + 2048],
  ["openai", 256],
])("notices from the count that %s cut the prompt", async (provider, context) => {
  const { writer } = await setUp(
    provider,
    ({ say, end, count }) => (say(`${RETRY} `), end("stop", context + 1 - count)),
    { llmBudget: 1000 },
  );
  expect((await written(writer)).notice).toContain("had no room for the whole prompt");
  expect((await written(writer)).notice).toBeUndefined();
});

it.each([
  ["ollama", "model 'some:model' not found", "ollama pull some:model"],
  ["openai", 'model "some:model" not found, try pulling it first', "ollama pull some:model"],
  ["ollama", "404 page not found", "does not end in /v1"],
])("tells %s's 404 of %j apart", async (provider, said, hint) => {
  const { writer, log } = await setUp(provider, ({ refuse }) => refuse(404, said));
  await written(writer);
  expect(log[0]).toContain(hint);
});

it("shows no thinking that has only a closing tag, though a source supports it", async () => {
  const { writer } = await setUp("openai", ({ say, end }) => {
    for (const character of `They want a job. ${POP} [1] So I say that.\n</think>\n\n${RETRY} [2]`)
      say(character);
    end();
  });
  expect(await written(writer)).toMatchObject({ answer: `${RETRY} [1]`, dropped: 0 });
});

it("waits for a model that is thinking, but not for ever", async () => {
  const think =
    (field) =>
    ({ send, protocol, closed }) => {
      const timer = setInterval(send, 10, protocol.thought("hm", field));
      closed.then(() => clearInterval(timer));
    };
  const setUps = await Promise.all(
    [["openai"], ["openai", "reasoning"], ["ollama"]].map(([provider, field]) =>
      setUp(provider, think(field), { llmTimeout: 1 }),
    ),
  );
  await Promise.all(setUps.map(({ writer }) => written(writer)));
  for (const { log } of setUps) expect(log[0]).toContain("not done after 6 s");
});

it("traces to LangSmith only when it is asked to", async () => {
  vi.stubEnv("LANGSMITH_TRACING", "true");
  const ask = async (llmTrace) => {
    await written((await setUp("openai", saying(POP), { llmTrace })).writer);
    await awaitAllCallbacks();
  };
  await ask(false);
  await sleep(500);
  expect(langsmith.calls).toEqual([]);
  await ask(true);
  await vi.waitFor(() => expect(langsmith.calls.map(({ path }) => path).join()).toContain("/runs"), 30_000);
});

describe("in Quoth", () => {
  const QUESTION = "Why is there garbage after the text when I copy with strncpy?";
  const REPLY = "`snprintf` always terminates the result as long as the size is not zero.";

  it("asks the model only when something was found, and answers when its server is down", async () => {
    const { urlFor, calls, server } = await modelServer(saying(REPLY));
    const { assistant } = await openTestQuoth({
      data: samplesStore(),
      llm: "openai:m",
      llmUrl: urlFor("openai"),
    });
    expect(await assistant.ask({ question: "How long do I roast a turkey?" })).toMatchObject({
      found: false,
    });
    expect(calls).toEqual([]);
    expect(await assistant.ask({ question: QUESTION })).toMatchObject({
      mode: "generated",
      answer: `${REPLY} [1]`,
    });
    server.close().closeAllConnections();
    expect(await assistant.ask({ question: QUESTION })).toMatchObject({
      found: true,
      mode: "quoted",
      notice: expect.stringContaining("could not be reached"),
    });
  });

  it("keeps an unsure verdict's line above the model's words, and writes each part, but no reply about the store", async () => {
    const { urlFor, calls } = await modelServer(saying(REPLY));
    // With little caution, a near miss is unsure and not refused.
    const usual = await openTestQuoth({
      data: samplesStore(),
      llm: "openai:m",
      llmUrl: urlFor("openai"),
      caution: 0.15,
    });
    expect((await usual.assistant.ask({ question: "what documents do you have?" })).found).toBe(true);
    expect(calls).toEqual([]);

    const unsure = await written((_, options) =>
      usual.assistant.ask(
        { question: "is that buffer safe on Solaris?", history: [{ role: "user", content: QUESTION }] },
        options,
      ),
    );
    expect(unsure).toMatchObject({ certainty: "unsure", mode: "generated" });
    expect(unsure.answer).toMatch(/^This may not answer.*\n\n`snprintf` always.*\[1\]$/);

    const both = await written((_, options) =>
      usual.assistant.ask({ question: `What is object slicing? ${QUESTION}` }, options),
    );
    const { n } = both.citations.at(-1);
    expect([n > 1, both.answer.endsWith(`${REPLY} [${n}]`)]).toEqual([true, true]);
  });

  it("takes its flags on the command line", async () => {
    const { urlFor, calls } = await modelServer(saying(REPLY));
    const prompts = folderWith({ "system.txt": "Answer like a librarian." });
    const flags = [
      "--llm",
      "ollama:m:3b",
      "--llm-url",
      urlFor("ollama"),
      "--llm-timeout",
      "100",
      "--prompts",
      prompts,
    ];
    const { stdout } = await runQuoth(["ask", QUESTION, "--data", samplesStore(), ...flags]);
    expect(stdout).toContain(`${REPLY} [1]`);
    expect(calls[0].body).toContain("librarian");
  });

  it("imports nothing of LangChain's chat side without --llm", async () => {
    const hook = `export function resolve(name, context, next) {
      if (/^langchain|^@langchain.(openai|anthropic|ollama|core.(prompts|tracers))/.test(name)) throw new Error("imported " + name);
      return next(name, context);
    }`;
    const register = `import { register } from "node:module"; register("./hook.mjs", import.meta.url);`;
    const options = {
      cwd: folderWith({ "hook.mjs": hook, "register.mjs": register }),
      env: { NODE_OPTIONS: "--import ./register.mjs" },
    };
    const ask = ["ask", QUESTION, "--data", samplesStore()];
    expect(await runQuoth(ask, options)).toMatchObject({ status: 0 });
    const { origin } = await modelServer(saying(REPLY));
    expect((await runQuoth([...ask, "--llm", "ollama:m", "--llm-url", origin], options)).stderr).toContain(
      "imported",
    );
  });
});
