import { describe, expect, it } from "vitest";
import { checkCuts, cutsOf, editCuts } from "./cuts.ts";

const TEXT = "Why?\nReally.\n\nBecause.\nRelated\nHow?\nSo.\n";
const question = (startLine) => ({ role: "question", startLine });
const answer = (startLine) => ({ role: "answer", startLine });
const CUTS = Object.freeze([question(1), answer(4), question(6)]);
const refusal = (words) =>
  expect.objectContaining({ code: "invalid_request", message: expect.stringContaining(words) });

it("lists the cuts of threads, less an empty question", () => {
  const threads = [
    { question: { body: "" }, answers: [{ body: "a", startLine: 1 }] },
    { question: { body: "q", startLine: 2 }, answers: [{ body: "a", startLine: 5 }] },
  ];
  expect(cutsOf(threads)).toEqual([answer(1), question(2), answer(5)]);
});

describe("editCuts", () => {
  it.each([
    [{ action: "split", line: 2 }, [question(1), answer(2), answer(4), question(6)]],
    [{ action: "split", line: 7, role: "question" }, [...CUTS, question(7)]],
    [{ action: "split", line: 6 }, CUTS],
    [{ action: "join", line: 4 }, [question(1), question(6)]],
    [{ action: "role", line: 6, role: "answer" }, [question(1), answer(4), answer(6)]],
  ])("applies %j", (edit, expected) => {
    expect(editCuts(CUTS, edit, TEXT)).toEqual(expected);
  });

  it.each([
    [{ action: "split", line: 0 }, "from 1 to 7"],
    [{ action: "split", line: 8 }, "from 1 to 7"],
    [{ action: "split", line: 1.5 }, "no line 1.5"],
    [{ action: "split", line: 3 }, "blank"],
    [{ action: "split", line: 5 }, "Related"],
    [{ action: "join", line: 2 }, "No post starts"],
    [{ action: "join", line: 1 }, "is the first"],
    [{ action: "role", line: 7, role: "answer" }, "No post starts"],
  ])("refuses %j", (edit, words) => {
    expect(() => editCuts(CUTS, edit, TEXT)).toThrow(refusal(words));
  });
});

it("checks that each cut has a line of text to itself", () => {
  expect(() => checkCuts(CUTS, TEXT)).not.toThrow();
  expect(() => checkCuts([...CUTS, answer(3)], TEXT)).toThrow(refusal("blank"));
  expect(() => checkCuts([...CUTS, answer(6)], TEXT)).toThrow(refusal("Two posts"));
});
