import { beforeAll, expect, test, vi } from "vitest";
import { folderWith, openTestQuoth, thread } from "../../testing/workspace.ts";
import { retrieve } from "./retrieval.ts";

const FAQ = [
  thread(
    "book",
    "How do I book a tennis court?",
    "",
    "Open the timetable, pick a free hour and press Reserve.",
  ),
  thread(
    "guest",
    "Can I bring a guest?",
    "My cousin is in town.",
    "Yes. A guest pays five euros at the desk.",
  ),
  thread("racket", "Do you lend rackets?", "", "We have eight to borrow, free of charge."),
  thread("park", "Where can I park my car?", "", "Behind the clubhouse."),
  thread(
    "long",
    "Which balls are best?",
    "",
    ...Array.from({ length: 50 }, () => "The yellow balls are best."),
  ),
];
const QUESTIONS = [
  "How can I reserve a tennis court?",
  "Can I bring a guest?",
  "Can I bring a dog?",
  "Do you restring rackets?",
];
const folder = folderWith({ "club.jsonl": FAQ });

/** A store whose ingest was stopped after this many of its stages. */
async function stoppedAfter(stages) {
  const quoth = await openTestQuoth();
  const { fillThreads } = quoth.store;
  let stage = 1;
  vi.spyOn(quoth.store, "fillThreads").mockImplementation(async (threads) => {
    if (++stage > stages) throw new Error("stopped");
    return fillThreads(threads);
  });
  await quoth.indexer.sync([folder]).catch(() => {});
  return quoth;
}

let text, titles, finished;
beforeAll(async () => {
  [text, titles, finished] = [await stoppedAfter(1), await stoppedAfter(2), await stoppedAfter(3)];
});

test("by keyword alone the right thread is quoted, and is never sure", async () => {
  const answer = await text.assistant.ask({ question: QUESTIONS[0] });
  expect([answer.certainty, answer.citations[0].ref]).toEqual(["unsure", "book"]);
});

test("with only the titles embedded, a question finds its thread by meaning, and may be sure of it", async () => {
  expect((await titles.assistant.search({ query: "automobile garage" }))[0].ref).toBe("park");
  expect((await titles.assistant.ask({ question: QUESTIONS[0] })).certainty).toBe("sure");
});

test.each(QUESTIONS)(
  "the thread that is judged for %j has the score that it will have, and no better odds",
  async (question) => {
    const [early, last] = [await retrieve(titles, question), await retrieve(finished, question)];
    expect(early.threads[0].score).toBeCloseTo(last.threads[0].score, 6);
    expect(early.odds).toBeLessThanOrEqual(last.odds + 1e-6);
  },
);

test("a thread too long to embed on the spot is not sure until the ingest has done it, and is offered to the ingest", async () => {
  const hasten = vi.spyOn(titles.indexer, "hasten");
  const ask = ({ assistant }) => assistant.ask({ question: "Which balls are best?" });
  const [early, last] = [await ask(titles), await ask(finished)];
  expect([early.certainty, last.certainty]).toEqual(["unsure", "sure"]);
  expect(hasten.mock.calls[0][0][0]).toBe(last.citations[0].threadId);
});

test("a refusal says that documents are still being read, until they are not", async () => {
  const refusal = async ({ assistant }) =>
    (await assistant.ask({ question: "What is the capital of Peru?" })).answer;
  for (const quoth of [text, titles]) expect(await refusal(quoth)).toMatch(/still being read/);
  expect(await refusal(finished)).toMatch(/^The answer is not in these documents\./);
});
