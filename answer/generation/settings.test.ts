import { expect, it } from "vitest";
import { readSettings } from "./settings.ts";

const LOCAL = "http://127.0.0.1:9/v1";

it("reads a model whose name holds colons, and asks for none without --llm", () => {
  expect(readSettings({ llm: "ollama:llama3.2:3b" }, {})).toMatchObject({
    provider: "ollama",
    model: "llama3.2:3b",
  });
  expect(readSettings({}, { OPENAI_API_KEY: "own" })).toBeUndefined();
});

it("takes an endpoint's address for its base URL", () => {
  expect(readSettings({ llm: "openai:m", llmUrl: `${LOCAL}/chat/completions` }, {}).url).toBe(LOCAL);
});

it.each([
  [{}, { OPENAI_API_KEY: " own\n" }, "own"],
  [{}, { OPENAI_API_KEY: "own", OPENAI_BASE_URL: LOCAL }, "own"],
  [{ llmUrl: "https://api.openai.com/v1" }, { OPENAI_API_KEY: "own" }, "own"],
  [{ llmUrl: LOCAL }, { OPENAI_API_KEY: "own" }, undefined],
  [{ llmUrl: LOCAL }, { OPENAI_API_KEY: "own", QUOTH_LLM_KEY: "meant" }, "meant"],
])("chooses the key for %j and %j", (settings, environment, key) => {
  expect(readSettings({ llm: "openai:m", ...settings }, environment).key).toBe(key);
});

it.each([
  [{ llm: "gpt-4o" }, {}, /PROVIDER:MODEL/],
  [{ llm: "openai:" }, {}, /PROVIDER:MODEL/],
  [{ llm: "constructor:m" }, {}, /no provider "constructor".*ollama:MODEL/],
  [{ llm: "openai:m" }, {}, /Set OPENAI_API_KEY/],
  [{ llm: "anthropic:m" }, { ANTHROPIC_API_KEY: "" }, /Set ANTHROPIC_API_KEY/],
  [{ llm: "openai:m" }, { OPENAI_API_KEY: "secret\nsecret" }, /Copy the key again/],
  [{ llm: "openai:m", llmUrl: "localhost:8080" }, {}, /--llm-url is not an http/],
  [{ llm: "ollama:m" }, { OLLAMA_BASE_URL: "secret" }, /OLLAMA_BASE_URL is not an http/],
  [{ llm: "openai:m", llmUrl: "http://me:secret@127.0.0.1:9" }, {}, /QUOTH_LLM_KEY/],
  [{ llmUrl: LOCAL }, {}, /Add --llm/],
  [{ llm: "ollama:m", llmTimeout: NaN }, {}, /--llm-timeout/],
])("refuses %j with the way out, and repeats no secret", (settings, environment, message) => {
  expect(() => readSettings(settings, environment)).toThrow(message);
  expect(() => readSettings(settings, environment)).not.toThrow(/secret/);
});
