import { describe, expect, inject, it } from "vitest";
import { ENTAILMENT_MODEL } from "../../models/model-names.ts";
import { openChatModel } from "../../answer/generation/chat-model.ts";
import { promptValues } from "../../answer/generation/prompt-values.ts";
import { readSettings } from "../../answer/generation/settings.ts";
import { evidenceOf, hit, written } from "../../answer/generation/testing/evidence.ts";
import { digest } from "../../core/digest.ts";
import { loadPrompt } from "../../prompts/templates.ts";
import { folderWith, openTestQuoth, samplesStore } from "../workspace.ts";

const { llama, ollama } = inject("servers");
const lines = (count, line) => Array.from({ length: count }, (_, i) => line(i)).join("\n");
const CRASH_LOG = lines(
  300,
  (i) => `${i} libqueue.so 0x${digest(16, String(i))} _ZN5queue3popEv + ${i * 37}`,
);

/** The model's own words, with no instructions and no check. */
async function reply(settings, question) {
  const prompt = await loadPrompt(folderWith({ "system.txt": "", "question.txt": "{sources}{question}" }));
  const model = await openChatModel({ ...readSettings({ llmTimeout: 300, ...settings }, {}), prompt });
  let text = "";
  for await (const piece of model({ question, sources: "", history: "" })) text += piece;
  return text;
}

describe.each([
  ["llama.cpp", { llm: "openai:small", llmUrl: `${llama}/v1` }],
  ["Ollama", { llm: "ollama:small", llmUrl: ollama }],
  ["Ollama's OpenAI routes", { llm: "openai:small", llmUrl: `${ollama}/v1` }],
])("%s", (_, settings) => {
  it("gives a whole reply", async () => {
    expect(await reply(settings, "What is the capital of France? Answer in one short sentence.")).toContain(
      "Paris",
    );
  });

  it("writes sentences that reach the check", async () => {
    const { assistant } = await openTestQuoth({
      data: samplesStore(),
      ...settings,
      llmTimeout: 300,
      llmBudget: 1000,
      entailmentModel: ENTAILMENT_MODEL,
    });
    const answer = await written((_evidence, options) =>
      assistant.ask({ question: "What is object slicing?" }, options),
    );
    expect(answer.mode === "generated" || answer.dropped > 0).toBe(true);
    expect(answer.notice ?? "").not.toMatch(/failed|reached|broke off|too long|whole prompt/);
  });

  it("tells when the reply was cut", async () => {
    await expect(reply(settings, "Write a long story about a lighthouse.")).rejects.toThrow(
      "ran out of room",
    );
  });

  it("tells when the prompt does not fit", async () => {
    await expect(reply(settings, CRASH_LOG)).rejects.toThrow("had no room for the whole prompt");
  });
});

it.each([
  ["ollama", ollama],
  ["openai", `${ollama}/v1`],
])("says how to get a model that Ollama lacks, as %s", async (provider, llmUrl) => {
  await expect(reply({ llm: `${provider}:absent`, llmUrl }, "Hello")).rejects.toMatchObject({
    detail: expect.stringContaining("ollama pull absent"),
  });
});

it.each([
  [
    "prose",
    lines(400, (i) => `A worker takes the ${i % 2 ? "oldest" : "newest"} job off the queue, and runs it.`),
  ],
  ["code", lines(400, (i) => `  if (jobs[${i}]?.retryCount >= MAX_RETRIES) deadLetters.push(jobs[${i}]);`)],
  ["crash logs", CRASH_LOG],
  ["Chinese", lines(400, () => "如果任务失败，队列会稍后重试，然后把它丢弃。")],
  ["emoji", lines(400, (i) => String.fromCodePoint(0x1f400 + (i % 60), 0x1f600 + (i % 50)))],
])("a prompt of %s fills its budget, and no more, by the model's own count", async (_, text) => {
  const budget = 3000;
  const { values } = promptValues(evidenceOf([hit("a", text), hit("b", text)], { question: text }), budget);
  const body = JSON.stringify({ content: Object.values(values).join("\n") });
  const { tokens } = await (await fetch(`${llama}/tokenize`, { method: "POST", body })).json();
  expect(tokens.length).toBeGreaterThan(budget / 2);
  expect(tokens.length).toBeLessThanOrEqual(budget);
});
