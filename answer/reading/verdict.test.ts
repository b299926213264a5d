import { beforeAll, describe, expect, test } from "vitest";
import { folderWith, openTestQuoth, samplesStore, thread } from "../../testing/workspace.ts";

const FAQ = [
  thread(
    "book",
    "How do I book a tennis court?",
    "",
    "Open the timetable, pick a free hour and press Reserve.",
  ),
  thread("lights", "How do I switch on the floodlights?", "", "Put a token in the box by the gate."),
  thread("guest", "Can I bring a guest?", "", "Yes. A guest pays five euros at the desk."),
  thread("racket", "Do you lend rackets?", "", "We have eight to borrow, free of charge."),
  thread("rain", "What happens when it rains?", "", "Outdoor courts close, and your hour is credited."),
  thread(
    "gate",
    "What does gate error G4410 mean?",
    "",
    "Your card has expired. Have it renewed at the desk.",
  ),
  thread("park", "Where can I park my car?", "", "Behind the clubhouse."),
  thread("shower", "Are there showers?", "", "Yes, in both changing rooms."),
  thread("coach", "How much is a lesson with a coach?", "", "Thirty euros for an hour."),
  thread("hours", "When is the club open?", "", "From seven until ten, every day."),
];

describe("the verdict, on a FAQ of ten threads", () => {
  let quoth;
  const ask = (question) => quoth.assistant.ask({ question });
  beforeAll(async () => {
    quoth = await openTestQuoth();
    await quoth.indexer.sync([folderWith({ "club.jsonl": FAQ })]);
  });

  test.each([
    ["How can I reserve a tennis court?", "book"],
    ["how do i book a tenis court", "book"],
    [
      "Good morning, and sorry to bother you. My cousin is visiting from abroad next week. Can I bring a guest?",
      "guest",
    ],
    ["What does gate error G4410 mean?", "gate"],
  ])("is sure of %j, with no word missing", async (question, ref) => {
    const answer = await ask(question);
    expect([answer.certainty, answer.missing, answer.citations[0].ref]).toEqual(["sure", undefined, ref]);
  });

  test.each([
    ["How do I resurface a tennis court?", "resurface"],
    ["Can I bring a dog?", "dog"],
    ["Do you restring rackets?", "restring"],
    ["What does gate error G4417 mean?", "G4417"],
  ])("is not sure of %j, and names %j in its first line", async (question, word) => {
    const { answer, certainty, missing } = await ask(question);
    expect(certainty).not.toBe("sure");
    expect(missing).toContain(word);
    expect(answer.split("\n")[0]).toContain(`*${word}*`);
  });

  test("is not sure when only the other side is there", async () => {
    expect((await ask("How do I switch off the floodlights?")).certainty).not.toBe("sure");
  });

  test("refuses another subject, with no citation and the nearest threads", async () => {
    const answer = await ask("How do I bleed a radiator?");
    expect(answer).toMatchObject({
      found: false,
      citations: [],
      missing: expect.arrayContaining(["radiator"]),
    });
    expect([answer.certainty, answer.related.length]).toEqual([undefined, 3]);
  });

  test("caution moves a near miss from sure, through unsure and cited, to refused", async () => {
    const verdicts = [];
    for (const caution of [0, 0.2, 0.4, 0.6, 0.8, 1]) {
      const { assistant } = await openTestQuoth({ data: quoth.data, caution });
      const deltas = [];
      const answer = await assistant.ask(
        { question: "How do I book a squash court?" },
        { onDelta: (text) => deltas.push(text) },
      );
      verdicts.push(answer.certainty ?? "refused");
      if (answer.certainty !== "unsure") continue;
      expect(deltas.join("")).toBe(answer.answer);
      expect(answer.answer).toMatch(
        /^This may not answer your question\. These threads do not mention \*squash\*\..*\n\nOpen the timetable.*\[1\]$/,
      );
    }
    expect([...new Set(verdicts)]).toEqual(["sure", "unsure", "refused"]);
    await expect(openTestQuoth({ caution: 2 })).rejects.toThrow(/from 0 to 1/);
  });

  test("a missing word stays text in the answer's Markdown", async () => {
    expect((await ask("How do I book a __proto__ court?")).answer).toContain("`__proto__`");
  });
});

test("a pasted trace is answered, and a question that differs in one word is not sure, on the samples", async () => {
  const { assistant } = await openTestQuoth({ data: samplesStore() });
  const frames = Array.from(
    { length: 9 },
    (_, i) => `${i} Ledger 0x0002b${i}c0 -[InvoiceList${i} prune] + 96`,
  );
  const trace = ["*** Collection <__NSArrayM: 0x7f00> was mutated while being enumerated.", ...frames].join(
    "\n",
  );
  expect((await assistant.ask({ question: trace })).found).toBe(true);
  expect((await assistant.ask({ question: "How do I sort an NSArray by two keys?" })).certainty).toBe("sure");
  expect((await assistant.ask({ question: "How do I encrypt an NSArray?" })).certainty).not.toBe("sure");
});

test("a thread is not taken for an answer because its names look like the one that was asked about", async () => {
  const { assistant } = await openTestQuoth({ data: samplesStore() });
  const answer = await assistant.ask({ question: "What is CFBitVector good for?" });
  expect(answer).toMatchObject({ found: false, missing: ["CFBitVector"] });
});
