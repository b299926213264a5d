import { describe, expect, it } from "vitest";
import { mean } from "../../core/maths.ts";
import { openTestQuoth, samplesStore } from "../../testing/workspace.ts";
import { sampleThreads } from "../bench/scale-bench.ts";
import { judgeRanking } from "../scoring/ranking-scores.ts";
import { readQuestions } from "../sets/questions.ts";
import { textOf } from "../stored-documents.ts";
import { createBm25 } from "./bm25.ts";
import { unitsOf } from "./chunks.ts";
import { fuse } from "./fusion.ts";

it("BM25 prefers a rare word to a common one, and a short text to a long one", async () => {
  const search = createBm25(
    ["green tea", "black tea", "green lawns need rain", "iced tea"].map((text) => ({ text })),
  );
  const found = async (query) => (await search(query, 10)).map(({ text }) => text);
  expect(await found("the greens")).toEqual(["green tea", "green lawns need rain"]);
  expect((await found("tea rain"))[0]).toBe("green lawns need rain");
});

it("fusion puts first what both rankings hold", () => {
  expect(
    fuse([
      ["a", "b", "c"],
      ["d", "c"],
    ]),
  ).toEqual(["c", "a", "d", "b"]);
});

it("chunks of a text file have their true lines, and count for the threads that they lie in", async () => {
  const { store } = await openTestQuoth({ data: samplesStore() });
  const page = (await store.documents()).find(({ format }) => format === "text");
  const lines = (await textOf(store, page)).split("\n");
  const units = (await unitsOf(store)).filter(({ source }) => source === page.source);
  for (const { text, startLine, endLine } of units) {
    expect(text.length).toBeLessThanOrEqual(1000);
    expect(lines.slice(startLine - 1, endLine).join("\n")).toContain(text);
  }
  expect(new Set(units.map(({ threadId }) => threadId)).size).toBeGreaterThanOrEqual(page.threads - 1);
});

describe.runIf(process.env.QUOTH_TEST_DATA)("on SciFact", () => {
  it("BM25 and nDCG@10 give MTEB's published 0.687", async () => {
    const folder = `${process.env.QUOTH_TEST_DATA}/data/scifact`;
    const units = [];
    for await (const { id, title, answers } of sampleThreads([`${folder}/documents`], 1)) {
      units.push({ threadId: id, text: `${title}\n\n${answers[0].body}` });
    }
    const search = createBm25(units);
    const scores = [];
    for (const { question, relevant } of await readQuestions(`${folder}/questions.jsonl`)) {
      scores.push(
        judgeRanking(
          relevant.map((label) => [label]),
          await search(question, 10),
        ).scores.ndcgAt10,
      );
    }
    expect(mean(scores)).toBeCloseTo(0.687, 2);
  });
});
