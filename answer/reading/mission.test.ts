import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { STRONG_MODEL } from "../../models/model-names.ts";
import { openTestQuoth, SAMPLES, samplesStore } from "../../testing/workspace.ts";

const MISSION = "Why does C++ block variance differ?";
const OTHER_WORDINGS = [
  "Why is block variance different in C++ than in Objective-C?",
  "Why are blocks covariant for Objective-C classes but not for C++ classes?",
  "What is the reason that C++ types don't get covariance in block parameters?",
  "why doesn't block contravariance work with C++ objects",
  "Why do Objective-C blocks treat C++ class variance differently?",
  "How come variance in blocks works for ObjC pointers but not C++ pointers?",
  "explain why C++ and Objective-C differ in block variance",
  "Why can't I assign a block returning a derived C++ class to one returning the base class?",
  "C++ block covariance not allowed, why?",
  "what makes blocks invariant for C++ classes",
];

async function givesReason({ assistant }, question) {
  const { answer, certainty } = await assistant.ask({ question });
  return certainty === "sure" && answer.includes("multiple and virtual inheritance");
}

async function expectReason(quoth) {
  expect(await givesReason(quoth, MISSION)).toBe(true);
  const missed = [];
  for (const question of OTHER_WORDINGS) if (!(await givesReason(quoth, question))) missed.push(question);
  expect(missed.length, missed.join("\n")).toBeLessThanOrEqual(2);
}

test("the mission's question, and eight of ten other wordings, get the reason from the samples", async () => {
  const quoth = await openTestQuoth({ model: STRONG_MODEL, threads: 2 });
  await quoth.indexer.sync([SAMPLES]);
  await expectReason(quoth);
  await expectReason(await openTestQuoth({ data: samplesStore() }));
});

describe.runIf(process.env.QUOTH_TEST_DATA)("on the flattened pages of the corpus", () => {
  const folder = join(process.env.QUOTH_TEST_DATA ?? "", "corpus");
  let quoth;
  beforeAll(async () => {
    quoth = await openTestQuoth({ model: STRONG_MODEL, threads: 2 });
    await quoth.indexer.sync([folder]);
  }, 120_000);

  test("they get it too", () => expectReason(quoth));

  test("what the others say is given with no count, and each quote stands in the lines that it cites", async () => {
    const first = await quoth.assistant.ask({ question: MISSION });
    const history = [
      { role: "user", content: MISSION },
      { role: "assistant", content: first.answer },
    ];
    const others = await quoth.assistant.ask({ question: "What do the others say?", history });
    expect(others.answer).toMatch(/^The page also says:/);
    const bare = (text) => text.replace(/^```.*/gm, "").replace(/[^a-z]/gi, "");
    for (const { source, startLine, endLine, quotes } of [...first.citations, ...others.citations]) {
      const lines = readFileSync(join(folder, basename(source)), "utf8").split("\n");
      expect(quotes).toHaveLength(1);
      expect(bare(lines.slice(startLine - 1, endLine).join("\n"))).toContain(bare(quotes[0]));
    }
    expect(first.citations[0].startLine).toBe(30);
    expect(first.citations[0].endLine).toBeLessThan(49);
  });
});
