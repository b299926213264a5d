import { beforeAll, describe, expect, it } from "vitest";
import { silentReporter } from "../core/progress.ts";
import { folderWith, openTestQuoth, thread } from "../testing/workspace.ts";
import { evaluate } from "./evaluate.ts";
import { reportPage } from "./output/report.ts";
import { titleQuestions } from "./sets/titles.ts";

const DESCALE = "Boil the kettle with equal parts of vinegar and water, and rinse it twice.";
const kettle = (id) => thread(id, "How do I descale a kettle?", "Mine is white inside.", DESCALE);
const NOTES = "# Puncture\n\nPatch the bicycle's inner tube, and pump the tyre up again.\n";
const patch = (file) => ({ file, startLine: 3, endLine: 3 });

let quoth;
beforeAll(async () => {
  quoth = await openTestQuoth();
  await quoth.indexer.sync([
    folderWith({
      "a.jsonl": [
        kettle("kettle"),
        thread(
          "bread",
          undefined,
          "Why is my [rye](https://example.com/rye) bread so flat?",
          "Let it rise longer.",
        ),
      ],
      "b.jsonl": [kettle("copy"), thread("open", "Which paint suits a fence?", "It is made of pine.")],
      "a.md": NOTES,
      "b.md": NOTES,
    }),
  ]);
});

function ask(questions, options = {}) {
  const whole = questions.map((one, i) => ({ id: `q${i}`, kind: "any", relevant: [], ...one }));
  return evaluate({
    name: "home",
    quoth,
    questions: whole,
    answers: true,
    reporter: silentReporter,
    ...options,
  });
}

describe("evaluate", () => {
  it("counts an answer that stands in two files once", async () => {
    const { systems } = await ask([
      { question: "descale a kettle", relevant: [{ thread: "kettle" }, { thread: "copy" }] },
      { question: "mend a bicycle puncture", relevant: [patch("a.md"), patch("b.md")] },
    ]);
    expect(systems.quoth).toMatchObject({ ndcgAt10: 1, recallAt10: 1, firstCitationRight: 1 });
  });

  it("makes a near miss by taking the thread out, and plots it", async () => {
    const results = await ask([
      { question: "descale a kettle", relevant: [{ thread: "kettle" }] },
      { question: "flat rye bread", relevant: [{ thread: "bread" }] },
      { kind: "near-miss", question: "How do I rewire a kettle?" },
    ]);
    const { questions, systems } = results;
    expect(systems.quoth).toMatchObject({
      answeredWhenFirst: 1,
      takenOutRefused: 1,
      counts: { takenOutRefused: 2, nearMissesRefused: 1 },
    });
    expect(questions[0].judged.odds).toBeGreaterThan(questions[0].takenOut.odds);
    expect(await reportPage(results)).toMatch(/as the threshold moves[^]*<polyline/);
  });

  it("scores a chat's last turn by its kind", async () => {
    const turn = {
      after: ["flat rye bread", "descale a kettle"],
      relevant: [{ thread: "kettle" }, { thread: "copy" }],
    };
    const { questions } = await ask([
      { ...turn, kind: "source", question: "where is that from?" },
      { ...turn, kind: "source", question: "descale a kettle" },
      { ...turn, kind: "code", question: "show me the code" },
      {
        kind: "several",
        question: "descale a kettle",
        relevant: [{ thread: "kettle" }, { thread: "bread" }],
        citesAll: true,
      },
    ]);
    expect(questions.map(({ scores }) => scores.turnsRight)).toEqual([1, 0, 1, 0]);
  });

  it("warns of labels that name nothing, and parts the halves", async () => {
    const warnings = [];
    const { systems, questions } = await ask(
      ["bread", "cake"].map((name) => ({ question: "flat rye bread", relevant: [{ thread: name }] })),
      { answers: false, reporter: { ...silentReporter, warn: (message) => warnings.push(message) } },
    );
    expect(warnings).toContainEqual(expect.stringMatching(/misses: cake\.$/));
    expect(systems.quoth).toMatchObject({
      hitAt1: 0.5,
      halves: { tuning: { hitAt1: 1 }, heldOut: { hitAt1: 0 } },
    });
    expect(questions.map(({ misses, answer }) => [misses, answer])).toEqual([
      [[], undefined],
      [["hitAt1"], undefined],
    ]);
  });

  it("counts an empty question as a miss", async () => {
    const { systems } = await ask([{ question: "", relevant: [{ thread: "bread" }] }]);
    expect(systems.quoth).toMatchObject({ ndcgAt10: 0, answered: 0 });
  });

  it("ranks a follow-up by what the assistant searched for after the real first turn", async () => {
    const [after, question] = ["How do I descale a kettle?", "how often should I rinse it?"];
    const first = await quoth.assistant.ask({ question: after });
    const history = [
      { role: "user", content: after },
      { role: "assistant", content: first.answer },
    ];
    const { query } = await quoth.assistant.ask({ question, history });
    expect(query).not.toBe(question);
    expect((await ask([{ question, after }], { answers: false })).questions[0].query).toBe(query);
  });

  it("scores a summary of the labelled thread", async () => {
    const { systems } = await ask([
      { question: "flat bread", relevant: [{ thread: "kettle" }], summaries: [[DESCALE], ["No."]] },
    ]);
    expect(systems.quoth.rouge2).toBe(0.5);
  });

  it("shows a miss in the report, with its text as text", async () => {
    const page = await reportPage(
      await ask([{ kind: "<i>", question: "<img src=x> descale a kettle", relevant: [{ thread: "bread" }] }]),
    );
    expect(page).toContain("&lt;img src=x&gt; descale a kettle");
    expect(page).toContain(DESCALE);
    expect(page).not.toMatch(/<img|<i>|<script|<link/);
  });
});

it("asks no title that was derived, has no answer, or is only a heading", async () => {
  const questions = await titleQuestions(quoth.store);
  expect(questions.map(({ question, relevant }) => [question, relevant.length])).toEqual([
    ["How do I descale a kettle?", 2],
  ]);
});
