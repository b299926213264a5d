import { beforeAll, expect, test, vi } from "vitest";
import { folderWith, openTestQuoth, thread } from "../../testing/workspace.ts";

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

test("with only the titles embedded, a question finds its thread by meaning", async () => {
  expect((await titles.assistant.search({ query: "automobile garage" }))[0].ref).toBe("park");
});

test("the reader needs no vector, so at every stage an answer is sure and a near miss is not", async () => {
  for (const { assistant } of [text, titles, finished]) {
    const answer = await assistant.ask({ question: "Can I bring a guest?" });
    expect([answer.certainty, answer.citations[0].ref]).toEqual(["sure", "guest"]);
    expect((await assistant.ask({ question: "How can I reserve a tennis court?" })).citations[0].ref).toBe(
      "book",
    );
    expect((await assistant.ask({ question: "Do you restring rackets?" })).certainty).not.toBe("sure");
  }
});

test("an unfinished thread that is asked for is offered to the ingest", async () => {
  const hasten = vi.spyOn(titles.indexer, "hasten");
  const { citations } = await titles.assistant.ask({ question: "Which balls are best?" });
  expect(hasten.mock.calls[0][0][0]).toBe(citations[0].threadId);
});

test("a refusal says that documents are still being read, until they are not", async () => {
  const refusal = async ({ assistant }) =>
    (await assistant.ask({ question: "What is the capital of Peru?" })).answer;
  for (const quoth of [text, titles]) expect(await refusal(quoth)).toMatch(/still being read/);
  expect(await refusal(finished)).toMatch(/^I could not find the answer in these documents\./);
});
