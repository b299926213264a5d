import { describe, expect, it } from "vitest";
import { scoreAnswer, scoreReply } from "./answer-scores.ts";
import { bareText } from "./matching.ts";

const key = { linesOf: () => bareText('Write #"tea" and\nstir it well.') };
const refusal = { answer: "Not here: stir.", found: false, citations: [] };
const citing = (...citations) => ({
  answer: "Just `Stir`\nit. [1]",
  found: true,
  citations: citations.map((one) => ({ quotes: ["Stir it."], source: "a.txt", ...one })),
});
const score = (question, answer) => scoreAnswer({ kind: "question", relevant: [], ...question }, answer, key);

describe("scoreAnswer", () => {
  const answerable = { relevant: [{ thread: "tea" }], mentionsAny: ["shake", "stir it"] };

  it("judges the first citation, the point and the quotes apart", () => {
    expect(score(answerable, citing({ ref: "milk" }, { ref: "tea" }))).toMatchObject({
      answered: 1,
      firstCitationRight: 0,
      makesPoint: 1,
      quotesOnTarget: 0.5,
    });
  });

  it("gives a refusal no credit for the point", () => {
    const question = { ...answerable, mentionsAny: ["stir"], after: "Tea?" };
    expect(score(question, refusal)).toEqual({
      answered: 0,
      firstCitationRight: 0,
      makesPoint: 0,
      followUpsRight: 0,
      rightAndSure: 0,
      wrongAndSure: 0,
    });
  });

  it("wants a refusal where nothing is relevant", () => {
    expect(score({ after: "Tea?" }, refusal)).toEqual({
      refused: 1,
      offSubjectRefused: 1,
      wrongAndSure: 0,
      followUpsRight: 1,
    });
    expect(score({}, citing({ ref: "tea" })).refused).toBe(0);
  });

  it("counts only a sure answer as wrong and sure", () => {
    const [sure, unsure] = ["sure", "unsure"].map((certainty) => ({ ...citing({ ref: "milk" }), certainty }));
    expect(score({ kind: "near-miss" }, unsure)).toMatchObject({
      nearMissesNotSure: 1,
      nearMissesRefused: 0,
      wrongAndSure: 0,
    });
    expect(score({ kind: "near-miss" }, sure)).toMatchObject({ nearMissesNotSure: 0, wrongAndSure: 1 });
    expect(score(answerable, sure)).toMatchObject({ rightAndSure: 0, wrongAndSure: 1 });
  });

  it("looks for quotes in the labelled lines when a post reaches past them", () => {
    const quotes = ['```objc\nWrite @"tea" and stir\n```', "The next answer's words."];
    const relevant = [{ file: "a.txt", startLine: 4, endLine: 5 }];
    expect(score({ relevant }, citing({ startLine: 4, endLine: 9, quotes })).quotesOnTarget).toBe(0.5);
    expect(score({ relevant }, citing({ startLine: 6, endLine: 9, quotes })).quotesOnTarget).toBe(0);
  });

  it.each([
    ["cites the same again", [{ thread: "tea" }], citing({ ref: "tea" }), 0],
    ["cites another first", [{ thread: "tea" }], citing({ ref: "milk" }, { ref: "tea" }), 1],
    ["now refuses", [{ thread: "tea" }], refusal, 1],
    ["refuses again", [], refusal, 0],
    ["now answers", [], citing({ ref: "tea" }), 1],
  ])("after a wrong answer, one that %s", (_, wrong, answer, expected) => {
    const { wrongMended, refused } = score({ wrong }, answer);
    expect([wrongMended, refused]).toEqual([expected, undefined]);
  });
});

it("a reply holds the answer if it has half of the reference's content words, in any form", () => {
  const asked = {
    relevant: [{ file: "pump.md" }],
    reference: "You should be replacing the gasket and the two washers.",
  };
  expect(scoreReply(asked, "Gaskets need a replacement.")).toEqual({ holdsAnswer: 1, answerLength: 27 });
  expect(scoreReply(asked, "You should be near the gasket.").holdsAnswer).toBe(0);
  expect(scoreReply(asked, "")).toEqual({ holdsAnswer: 0 });
  expect(scoreReply({ ...asked, relevant: [] }, "")).toEqual({});
});
