import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { mean } from "../../core/maths.ts";
import { readQuestions } from "../sets/questions.ts";
import { rouge } from "./rouge.ts";

describe("rouge", () => {
  it("stems words, and counts a repeat only as often as the reference has it", () => {
    expect(rouge(["Cats cats sleep."], [["The cat sleeps"]])).toEqual({
      rouge1: 2 / 3,
      rouge2: 1 / 2,
      rougeL: 2 / 3,
    });
  });

  it("minds the order of words in Lsum, and not that of sentences", () => {
    expect(rouge(["c d", "a b"], [["a b", "c d"]]).rougeL).toBe(1);
    expect(rouge(["d c b a"], [["a b c d"]])).toEqual({ rouge1: 1, rouge2: 0, rougeL: 0.25 });
  });

  it("gives an empty summary 0", () => {
    expect(rouge([], [["a b"]])).toEqual({ rouge1: 0, rouge2: 0, rougeL: 0 });
  });
});

describe.runIf(process.env.QUOTH_TEST_DATA)("on TechSumBench", () => {
  it.each([
    ["TechSumBot", { rouge1: 0.563, rouge2: 0.377, rougeL: 0.536 }],
    ["Lexrank", { rouge1: 0.501, rouge2: 0.289, rougeL: 0.448 }],
  ])("gives the published figures of %s", async (system, published) => {
    const folder = `${process.env.QUOTH_TEST_DATA}/data/techsumbench`;
    const outputs = JSON.parse(readFileSync(`${folder}/published-outputs.json`, "utf8"))[system];
    const scores = (await readQuestions(`${folder}/questions.jsonl`)).map(({ id, summaries }) =>
      rouge(outputs[id], summaries),
    );
    for (const [figure, value] of Object.entries(published)) {
      expect(Math.abs(mean(scores.map((one) => one[figure])) - value)).toBeLessThan(0.003);
    }
  });
});
