import { beforeAll, describe, expect, test } from "vitest";
import { FAST_MODEL } from "../../models/model-names.ts";
import { lazyWeights } from "../../models/weights.ts";
import { folderWith, openTestQuoth, thread } from "../../testing/workspace.ts";
import { sidesOf } from "./comparison.ts";
import { vectorsKey } from "./likeness.ts";
import { questionsIn } from "./several.ts";

const KILL = "How do I kill a process by its name?";
const THREADS = [
  {
    ...thread(
      "kill",
      KILL,
      "I know the name but not the number.",
      {
        body: "Send the signal by name, which finds every process that matches. It exits with 1 if there is none.\n\n```sh\npkill firefox\n```",
        author: "wren",
        score: 12,
        accepted: true,
      },
      { body: "Open the system monitor, select the program and press End.", score: 3 },
    ),
    tags: ["shell"],
  },
  {
    ...thread("tar", "How do I unpack a tarball?", "", "Extract it with `tar -xf archive.tar`."),
    tags: ["archives"],
  },
  thread("on", "How do I enable email reminders?", "", "Under Alerts, tick Remind me."),
  thread("off", "How do I disable email reminders?", "", "Under Alerts, choose Never."),
  thread("bronze", "What does the Bronze membership include?", "", "Bronze has the gym on weekdays."),
  thread(
    "gold",
    "What does the Gold membership include?",
    "",
    "Gold has the gym, the pool and the sauna, all week.",
  ),
  thread(
    "links",
    "Hard link or symbolic link: how do they differ?",
    "",
    "A hard link shares the inode. A symbolic link only names a path.",
  ),
  thread("status", "Where is the link to the outage page?", "", "At the foot of the dashboard."),
  thread("ls", "How do I list files in a directory?", "", "Run `ls`."),
  thread("src", "Is the source code public?", "", "Yes, under the Apache licence."),
  thread("nice", "What does nice do?", "", "It starts a command with a lower scheduling priority."),
  thread(
    "yes",
    "What is the yes command for?",
    "",
    "It prints y for ever, to answer another program's prompts.",
  ),
  thread("hello", "Hello, World! in Zig", "", 'Call `std.debug.print("Hello")` from main.'),
];

let quoth;
beforeAll(async () => {
  quoth = await openTestQuoth();
  await quoth.indexer.sync([folderWith({ "desk.jsonl": THREADS })]);
});

/** The reply to the last message. */
async function chat(...messages) {
  const history = [];
  let reply;
  for (const question of messages) {
    let streamed = "";
    reply = await quoth.assistant.ask({ question, history }, { onDelta: (text) => (streamed += text) });
    expect(streamed).toBe(reply.answer);
    history.push({ role: "user", content: question }, { role: "assistant", content: reply.answer });
  }
  return { ...reply, refs: reply.citations.map(({ ref }) => ref) };
}

test("the shipped vectors are those of the example phrasings: if not, run training/phrasings.ts", () => {
  expect(lazyWeights("phrasings")().key).toBe(vectorsKey(FAST_MODEL));
});

describe("several questions", () => {
  test.each([
    "How do I unpack a tarball? And how do I disable email reminders?",
    "how do I unpack a tarball and how do I disable email reminders",
    "How do I unpack a tarball and disable email reminders?",
    "Two things:\n1. unpacking a tarball\n2. disabling email reminders",
  ])("%j gets each answer under its question", async (message) => {
    const { answer, refs, citations, query } = await chat(message);
    expect([refs, citations.map(({ n }) => n)]).toEqual([
      ["tar", "off"],
      [1, 2],
    ]);
    expect(answer).toMatch(
      /\*\*.*tarball.*\*\*\n\nExtract.*\[1\]\n\n\*\*.*reminders.*\*\*\n\nUnder Alerts.*\[2\]$/,
    );
    expect(query.split("\n")).toHaveLength(2);
  });

  test("a part that is not answered is named", async () => {
    const { answer, refs } = await chat("How do I unpack a tarball? Who won the 1998 World Cup?");
    expect(refs).toEqual(["tar"]);
    expect(answer).toMatch(/World Cup\?\*\*\n\nI could not find the answer in these documents/);
  });

  test.each([
    "pros and cons of hard links and symbolic links",
    "I run a small server. It hosts two sites. One program hangs every night. How do I kill a process by its name?",
    "What is a tarball? Why is it so large?",
    "Our nightly backup writes a tarball. The disk filled up on Monday. Can tar skip large files? Does gzip help?",
    "Error: what failed? how odd?\n  at unpack (tar.js:3)\n  at main (cli.js:9)",
  ])("%j is one question", (message) => expect(questionsIn(message)).toEqual([message]));
});

describe("a comparison", () => {
  test.each([
    "Bronze vs Gold",
    "compare the Bronze membership and the Gold membership",
    "How does Bronze differ from Gold?",
  ])("%j gets each side's thread", async (message) =>
    expect((await chat(message)).refs).toEqual(["bronze", "gold"]),
  );

  test("gives its second side what the first one says for both", () => {
    expect(sidesOf("sharing a list by mail vs by link")).toEqual([
      "sharing a list by mail",
      "sharing a list by link",
    ]);
  });

  test("gets the thread that makes it, if there is one", async () => {
    expect(await chat("difference between a hard link and a symbolic link")).toMatchObject({
      refs: ["links"],
      answer: expect.stringMatching(/^A hard/),
    });
  });
});

test.each([
  ["How do I turn off email reminders?", "off"],
  ["I don't want email reminders", "off"],
  ["How do I turn on email reminders?", "on"],
])("%j gets its own side", async (message, ref) => expect((await chat(message)).refs).toEqual([ref]));

describe("a request about the last answer", () => {
  test.each(["show me the code", "have you got an example?"])("%j gives its code", async (message) => {
    expect((await chat(KILL, message)).answer).toMatch(/^```sh\npkill firefox\n```\n\n\[1\]$/);
  });

  test("says that an answer has no code", async () => {
    expect(await chat("What does the Gold membership include?", "code please")).toMatchObject({
      found: false,
      answer: "That answer has no code.",
    });
  });

  test.each(["tl;dr", "could you summarise the answers", "what do the others say?"])(
    "%j cites each answer",
    async (message) => {
      const { answer, citations } = await chat(KILL, message);
      expect(citations.map(({ votes }) => votes)).toEqual([12, 3]);
      expect(answer).toMatch(/\[1\][^]*system monitor.*\[2\]$/);
    },
  );

  test("shorter gives less of the same post", async () => {
    const [first, second] = [await chat(KILL), await chat(KILL, "shorter")];
    expect(second.citations[0].postId).toBe(first.citations[0].postId);
    expect(second.answer.length).toBeLessThan(first.answer.length);
  });

  test("a failure gives the next answer, whose source can be asked for, and then says that there is no more", async () => {
    expect((await chat(KILL, "that didn't work")).answer).toMatch(/system monitor/);
    expect((await chat(KILL, "that didn't work", "source?")).citations.map(({ votes }) => votes)).toEqual([
      3,
    ]);
    expect(await chat(KILL, "that didn't work", "still no luck")).toMatchObject({
      found: false,
      answer: expect.stringMatching(/no other answer/),
    });
  });

  test.each(["what is the source?", "who said that?"])(
    "%j names the last citation, also past thanks",
    async (message) => {
      expect(await chat(KILL, "thanks!", message)).toMatchObject({
        refs: ["kill"],
        answer: expect.stringMatching(/desk\.jsonl.*by wren/),
      });
    },
  );

  test("finds the cited post when a language model put it in other words", async () => {
    const history = [
      { role: "user", content: KILL },
      { role: "assistant", content: "You can open the system monitor and then select the program. [1]" },
    ];
    const { citations } = await quoth.assistant.ask({ question: "where is that from?", history });
    expect(citations.map(({ votes }) => votes)).toEqual([3]);
  });

  test("with no answer before it, says so", async () => {
    expect(await chat("shorter please")).toMatchObject({
      found: false,
      answer: expect.stringMatching(/no answer to go on from/),
    });
  });

  test("only the follow-ups that would work are offered", async () => {
    expect((await chat(KILL)).followUps).toEqual(["What do the others say?"]);
    expect((await chat(KILL, "What do the others say?")).followUps ?? []).not.toContain(
      "What do the others say?",
    );
    expect((await chat("How do I unpack a tarball?")).followUps).toBeUndefined();
  });
});

describe("a request about the store", () => {
  test.each([
    ["which documents have you got?", /1 document, with 13 threads:\n\n1\. .*desk\.jsonl/],
    ["summarize desk.jsonl", /13 threads:\n\n1\. How do I kill[^]*\n10\. .*\n\nAnd 3 more\.$/],
    ["what can I ask?", /13 threads.*\n\n1\. How do I kill/],
  ])("%j is answered with no citation", async (message, text) => {
    expect(await chat(message)).toMatchObject({
      found: true,
      citations: [],
      answer: expect.stringMatching(text),
    });
  });

  test("a file that is not there is named", async () => {
    expect(await chat("summarise notes.txt")).toMatchObject({
      found: false,
      answer: expect.stringMatching(/^No document is named notes\.txt/),
    });
  });

  test("a place in a list gives that thread's answer, which the chat can go on from", async () => {
    expect((await chat("what can I ask?", "the second one")).refs).toEqual(["tar"]);
    expect((await chat("what can I ask?", "#1", "show me the code")).answer).toContain("pkill");
    expect((await chat("what can I ask?", "number 40")).found).toBe(false);
    const refusal = await chat("Can I swim at night?");
    expect((await chat("Can I swim at night?", "the first one")).refs).toEqual([refusal.related[0].ref]);
  });

  test("a tag that no thread has is named, with the nearest", async () => {
    const { answer, found } = await quoth.assistant.ask({ question: KILL, tags: ["bash"] });
    expect([found, answer]).toEqual([
      false,
      "No thread has the tag *bash*. The nearest tags are *shell*, *archives*.",
    ]);
  });
});

describe("a real question that looks like a request", () => {
  test.each([
    ["Where is the link to the outage page?", "status"],
    ["how do I list files?", "ls"],
    ["Is the source code public?", "src"],
    ["Hello, World! in Zig", "hello"],
  ])("%j is searched, in a chat too", async (message, ref) => {
    expect(await chat(KILL, message)).toMatchObject({ refs: [ref], query: message });
  });

  test.each(["nice", "yes"])(
    "%j is searched if nothing was said before it, and is small talk after an answer",
    async (word) => {
      expect((await chat(word)).refs).toEqual([word]);
      expect(await chat(KILL, word)).toMatchObject({ found: false, related: [] });
    },
  );
});
