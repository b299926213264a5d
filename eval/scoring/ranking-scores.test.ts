import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { matches } from "./matching.ts";
import { judgeRanking } from "./ranking-scores.ts";

const post = (threadId, more = {}) => ({ threadId, source: "faq/a.txt", title: "", text: "", ...more });
const at = (startLine, endLine) => post("t", { startLine, endLine });
const lines = (startLine, endLine, file = "a.txt") => ({ file, startLine, endLine });
const threads = (...ids) => ids.map((thread) => [{ thread }]);

describe("matches", () => {
  it("knows a thread by its ref or its stored id", () => {
    const hit = post("9f3c", { ref: "faq-1" });
    expect(["faq-1", "9f3c", "faq-2"].map((thread) => matches({ thread }, hit))).toEqual([true, true, false]);
  });

  it.each([
    ["half of the shorter overlaps", at(16, 25), true],
    ["less than half overlaps", at(17, 26), false],
    ["one line inside", at(20, 20), true],
    ["three times as long plus 20", at(1, 50), true],
    ["a line longer", at(1, 51), false],
    ["a hit with no lines", post("t"), false],
  ])("lines 11-20: %s", (_, hit, expected) => {
    expect(matches(lines(11, 20), hit)).toBe(expected);
  });

  it("takes a file's name only whole", () => {
    const names = ["a.txt", "faq/a.txt", "q/a.txt", ".txt"];
    expect(names.map((file) => matches(lines(1, 2, file), at(1, 2)))).toEqual([true, true, false, false]);
  });
});

describe("judgeRanking", () => {
  it("ranks a thread by its best hit", () => {
    const { scores, rank } = judgeRanking(
      threads("b", "z"),
      ["a", "a", "a", "b", "b"].map((id) => post(id)),
    );
    expect(rank).toBe(2);
    expect(scores).toEqual({ hitAt1: 0, mrr: 0.5, recallAt10: 0.5, ndcgAt10: expect.closeTo(0.3869, 4) });
  });

  it("ranks each post where lines are labelled", () => {
    expect(judgeRanking([[lines(30, 39)]], [at(1, 9), at(10, 29), at(30, 39)]).rank).toBe(3);
  });

  it("counts a hit past the tenth only in MRR", () => {
    const hits = Array.from({ length: 20 }, (_, i) => post(`t${i + 1}`));
    expect(judgeRanking(threads("t11"), hits).scores).toEqual({
      hitAt1: 0,
      mrr: 1 / 11,
      recallAt10: 0,
      ndcgAt10: 0,
    });
  });

  it("gains by grade", () => {
    const answers = [[{ thread: "a", grade: 1 }], [{ thread: "b", grade: 2 }]];
    expect(judgeRanking(answers, [post("a"), post("b")]).scores.ndcgAt10).toBeCloseTo(0.8597, 4);
  });

  it("stays between 0 and 1, however posts were cut or repeated", () => {
    const range = fc
      .tuple(fc.integer({ min: 1, max: 40 }), fc.nat(15))
      .map(([from, more]) => [from, from + more]);
    const holds = (labels, hits) => {
      const { scores } = judgeRanking(
        labels.map((one) => [lines(...one)]),
        hits.map((one) => at(...one)),
      );
      return Object.values(scores).every((value) => value >= 0 && value <= 1 + 1e-9);
    };
    fc.assert(fc.property(fc.array(range, { minLength: 1 }), fc.array(range, { maxLength: 30 }), holds), {
      seed: 1,
    });
  });
});

it("a file that is labelled whole takes one place, and so does each other file", () => {
  const hits = ["docs/a.md", "docs/a.md", "docs/b.md", "docs/b.md"].map((source, i) => ({
    source,
    threadId: `t${i}`,
  }));
  expect(judgeRanking([[{ file: "b.md" }]], hits)).toMatchObject({ rank: 2, scores: { recallAt10: 1 } });
});
