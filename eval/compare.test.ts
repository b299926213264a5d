import { describe, expect, it } from "vitest";
import { compareWith, toReference } from "./compare.ts";
import { pairedDifference } from "./scoring/bootstrap.ts";
import { summarizeSystem } from "./scoring/figures.ts";

function run(count, scoresOf) {
  const questions = Array.from({ length: count }, (_, i) => ({
    id: `q${i}`,
    kind: "any",
    question: `Why ${i}?`,
    scores: scoresOf(i),
  }));
  return { systems: { quoth: summarizeSystem(questions) }, questions };
}

const missing = (count, misses) =>
  run(count, (i) => ({ hitAt1: Number(i >= misses), answerMs: 10 + misses }));
const regressions = (old, now) =>
  compareWith(toReference(old), now).flatMap(({ figure, regressed }) => (regressed ? [figure] : []));

describe("compareWith", () => {
  it.each([
    [60, 2, []],
    [14, 2, []],
    [14, 3, ["hitAt1"]],
    [60, 4, ["hitAt1"]],
    [600, 8, ["hitAt1"]],
  ])("of %i questions, %i more misses", (count, misses, expected) => {
    expect(regressions(missing(count, 0), missing(count, misses))).toEqual(expected);
  });

  it("fails when wrong and sure rises, and not when it falls", () => {
    const wrong = (count) => run(60, (i) => ({ wrongAndSure: Number(i < count) }));
    expect([regressions(wrong(2), wrong(7)), regressions(wrong(7), wrong(2))]).toEqual([
      ["wrongAndSure"],
      [],
    ]);
  });

  it("passes a gain, and losses that gains make up for", () => {
    expect(regressions(missing(60, 20), missing(60, 0))).toEqual([]);
    expect(
      regressions(
        missing(100, 10),
        run(100, (i) => ({ hitAt1: Number(i < 88) })),
      ),
    ).toEqual([]);
  });

  it("is not moved by hard questions that were added", () => {
    expect(
      regressions(
        missing(20, 0),
        run(40, (i) => ({ hitAt1: Number(i < 20) })),
      ),
    ).toEqual([]);
  });

  it("compares with figures alone", () => {
    expect(regressions({ systems: { quoth: { hitAt1: 0.9 } } }, missing(60, 20))).toEqual(["hitAt1"]);
  });

  it("refuses results of another set", () => {
    const other = missing(5, 0);
    for (const question of other.questions) question.question = "Other?";
    expect(() => regressions(other, missing(5, 0))).toThrow(/share no scored question/);
  });
});

it("the bootstrap's interval is that of the normal approximation, and the same each time", () => {
  const pairs = Array.from({ length: 400 }, (_, i) => [i % 2, 0]);
  expect(pairedDifference(pairs)).toEqual({
    difference: 0.5,
    low: expect.closeTo(0.451, 2),
    high: expect.closeTo(0.549, 2),
  });
  expect(pairedDifference(pairs)).toEqual(pairedDifference(pairs));
});
