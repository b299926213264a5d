import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { silentReporter } from "../../core/progress.ts";
import { ModelFailure } from "./failure.ts";
import {
  CAFE,
  CODE,
  embedder,
  evidenceOf,
  hit,
  PEEK,
  POP,
  RETRY,
  SOURCES,
  written,
} from "./testing/evidence.ts";
import { createWriter } from "./writer.ts";

const writerWith = (model) =>
  createWriter({ model, embedder, reporter: silentReporter, budget: 3000, template: "" });

function replying(...chunks) {
  return writerWith(async function* () {
    for (const chunk of chunks) {
      if (chunk instanceof Error) throw chunk;
      yield chunk;
    }
  });
}

const answerTo = (reply, evidence) => written(replying(reply), evidence);
const FALSE = "Bananas ripen quickly in a paper bag.";

describe("markers", () => {
  it("numbers the sources in order of first use, each with its own quotes", async () => {
    const answer = await answerTo(
      "Failed jobs are retried 3 times and then discarded [2]. The oldest job is taken with `queue.pop()` [1]. You can change the limit with `maxAttempts` [2].",
    );
    expect(answer).toMatchObject({ mode: "generated", found: true, dropped: 0 });
    expect(answer.notice).toBeUndefined();
    expect(answer.answer).toBe(
      "Failed jobs are retried 3 times and then discarded. [1] The oldest job is taken with `queue.pop()`. [2] You can change the limit with `maxAttempts`. [1]",
    );
    expect(answer.citations.map(({ postId, quotes }) => [postId, quotes])).toEqual([
      ["retry", [RETRY, "Set `maxAttempts` to change that limit."]],
      ["take", [POP]],
    ]);
  });

  const bare = RETRY.slice(0, -1);
  it.each([
    RETRY,
    ...[
      "[1]",
      "[12]",
      "[2]",
      "[1][2]",
      "[1, 2]",
      "[^2]",
      "[Source 2]",
      "(source 2)",
      "【2†source】",
      "\\[2\\]",
      "[2](https://example.com/x)",
    ].flatMap((marker) => [
      `${bare} ${marker}.`,
      `${bare}${marker}.`,
      `${RETRY}${marker}`,
      `${RETRY} ${marker}`,
    ]),
    `According to [2], a${RETRY.slice(1)}`,
  ])("cites the supporting source, and no other, for: %s", async (sentence) => {
    const answer = await answerTo(`${sentence} ${POP}`);
    expect(answer.answer).toBe(`${RETRY} [1] ${POP} [2]`);
    expect(answer.citations.map(({ postId }) => postId)).toEqual(["retry", "take"]);
  });

  it("follows the model's marker when two sources say the same", async () => {
    const evidence = evidenceOf([hit("a", RETRY), hit("b", `${RETRY} ${POP}`), hit("c", POP)]);
    const { citations } = await answerTo(`${RETRY} [2] ${POP}[3]`, evidence);
    expect(citations.map(({ postId }) => postId)).toEqual(["b", "c"]);
  });

  it("keeps a sentence that two sources support together", async () => {
    const sentence = "Take the oldest job with `queue.pop()`, and a failed job is retried 3 times";
    expect((await answerTo(`${sentence} [1][2].`)).answer).toBe(`${sentence}. [1] [2]`);
  });

  it("takes no index or list for a marker, and leaves code as it is", async () => {
    const answer = await answerTo(`${PEEK} [1] ${CAFE}[1]\n\`\`\`js\n${CODE}\n\`\`\`\n[1]`);
    expect(answer.answer).toBe(
      "Reading `arr[1]` gives the second job and leaves it in place. [1] The café 😀 worker sets x = `[0]` before it starts. [1]" +
        `\n\n\`\`\`js\n${CODE}\n\`\`\`\n\n[1]`,
    );
    expect(answer.citations[0].quotes).toEqual([PEEK, CAFE, CODE]);
  });
});

describe("what is left out", () => {
  it.each([
    FALSE,
    "A failed job is retried 5 times before it is discarded [2].",
    "Reading arr[2] gives the second job and leaves it in place [1].",
    "A failed job is not retried [2].",
    "A failed job is retried 3 times ![](https://example.com/job) [2].",
    "```js\nconst job = queue.shift();\n```",
    "```js\nconst job = queue\n```",
    `Never do this:\n\`\`\`js\n${CODE}\n\`\`\``,
  ])("drops and counts: %s", async (piece) => {
    const answer = await answerTo(`${POP} [1]\n\n${piece}`);
    expect(answer.answer).toBe(`${POP} [1]\n\n1 sentence was left out because no source supports it.`);
    expect(answer.dropped).toBe(1);
  });

  it("does not count thinking, headings, lead-ins or repeats", async () => {
    const answer = await answerTo(
      `<think>\n${RETRY} \`\`\`\n</think>\n## Jobs\nHere is how:\n\n${POP} ${POP}\n---\n<think>${PEEK}`,
    );
    expect(answer).toMatchObject({ answer: `${POP} [1]`, dropped: 0 });
  });

  it("keeps lists, and judges a wrapped sentence whole", async () => {
    const answer = await answerTo(
      `1. ${FALSE} ${POP}\n2. ${RETRY}\n\nDo not\nset \`maxAttempts\` to change that limit.`,
    );
    expect(answer.answer).toBe(`1. ${POP} [1]\n2. ${RETRY} [2]\n\n${answer.notice}`);
    expect(answer.dropped).toBe(2);
  });

  it.each([
    [FALSE, 1],
    ["NO_ANSWER", 0],
    ["", 0],
  ])("gives the quoted answer and a notice for %j", async (reply, dropped) => {
    const { quoted } = evidenceOf();
    const answer = await answerTo(reply);
    expect(answer).toMatchObject({ mode: "quoted", citations: quoted.citations, dropped });
    expect(answer.answer).toBe(`${quoted.answer}\n\n${answer.notice}`);
    expect(answer.notice).toContain("quoted from the sources");
  });

  it("uses nothing of a question but its solution", async () => {
    const wrong = "I tried restarting the broker every night.";
    const solution = "Raising `prefetch` to 50 cleared the backlog.";
    const evidence = evidenceOf([hit("asked", `${wrong}\n\nSolved: ${solution}`, { role: "question" })]);
    evidence.quoted.query = "How do I clear a backlog?";
    const writer = writerWith(async function* ({ sources }) {
      expect(sources).not.toContain("broker");
      yield `${wrong} [1] ${solution} [1]`;
    });
    expect(await written(writer, evidence)).toMatchObject({
      dropped: 1,
      citations: [{ quotes: [solution] }],
    });
  });
});

describe("a reply that has lost a part", () => {
  const asking = (question) => evidenceOf(SOURCES, { question });
  const TAKES = "`queue.pop()` takes the oldest job off the queue.";

  it("keeps a Yes that only repeats a supported statement, and takes any other off", async () => {
    const reply = `Yes, ${TAKES}`;
    const same = await answerTo(reply, asking("Does `queue.pop()` take the oldest job off the queue?"));
    expect(same.answer).toBe(`${reply} [1]`);
    const other = await answerTo(reply, asking("Does `queue.pop()` take the newest job off the queue?"));
    expect(other.answer).toBe(`${TAKES} [1]`);
    expect((await answerTo(`No. ${POP}`)).answer).toMatch(/^Call/);
  });

  it("counts no loss for a copy of the frame around a source", async () => {
    const answer = await answerTo(`<post-source number="1">\nThread: Taking a job\n\n${POP}\n</post-source>`);
    expect(answer).toMatchObject({ answer: `${POP} [1]`, dropped: 0 });
  });

  it("drops a sentence that points at a dropped one", async () => {
    const pointing = "It is retried 3 times before it is discarded.";
    const evidence = evidenceOf([SOURCES[0], hit("retry", `A job may fail. ${pointing}`)]);
    expect(await answerTo(`${POP} A job may fail. ${pointing}`, evidence)).toMatchObject({ dropped: 0 });
    const answer = await answerTo(`${POP} ${FALSE} ${pointing}`, evidence);
    expect(answer).toMatchObject({ answer: `${POP} [1]\n\n${answer.notice}`, dropped: 2 });
  });

  it("gives the quoted answer if what is left does not answer", async () => {
    const answer = await answerTo(`${FALSE} ${CAFE}`);
    expect(answer).toMatchObject({ mode: "quoted", answer: `${POP} [1]\n\n${answer.notice}` });
  });

  it("adds the quoted answer to what was streamed before the loss", async () => {
    const answer = await answerTo(`${RETRY} ${FALSE}`);
    expect(answer.answer).toBe(`${RETRY} [1]\n\n${POP} [2]\n\n${answer.notice}`);
  });

  it("lets the rest through, in order, once it answers", async () => {
    const answer = await answerTo(`${FALSE} ${RETRY} ${POP}`);
    expect(answer).toMatchObject({
      mode: "generated",
      answer: `${RETRY} [1] ${POP} [2]\n\n${answer.notice}`,
    });
  });
});

describe("streaming", () => {
  it("sends a sentence while the model is still writing", async () => {
    const deltas = [];
    const writer = writerWith(async function* () {
      yield `${POP} [1] A failed job `;
      expect(deltas).toEqual([`${POP} [1]`]);
    });
    await writer(evidenceOf(), { onDelta: (text) => deltas.push(text) });
    expect.assertions(1);
  });

  it("follows a reply that breaks off with the quoted answer, renumbered", async () => {
    const answer = await written(
      replying(`${RETRY} [2] Call \`queue.pop()\` to take`, new ModelFailure("broke off", "")),
    );
    expect(answer.answer).toBe(`${RETRY} [1]\n\n${POP} [2]\n\n${answer.notice}`);
    expect(answer.notice).toContain("broke off, so the rest");
  });

  it.each([`${FALSE} `, "<think>and on ", "` a. ", "[1] "])(
    "stops a model that repeats %j for ever",
    async (text) => {
      const writer = writerWith(async function* () {
        for (;;) yield text;
      });
      expect((await written(writer)).notice).toContain("did not stop writing");
    },
  );

  it("gives the same well-formed answer however the reply is cut", async () => {
    const sentences = [POP, PEEK, CAFE, RETRY, FALSE, `\n\`\`\`js\n${CODE}\n\`\`\`\n`];
    const scraps = [
      "é😀[12]",
      "[1]",
      "[2]",
      "[1, 2]",
      "[",
      "]",
      "2",
      "`",
      "``",
      "~~~",
      "\\",
      "(",
      ":",
      "<think>",
      "</think>",
      " ",
      " ",
      "\n",
      "\r\n",
      "\n- ",
      "> ",
      ".",
    ];
    const part = fc.oneof(fc.constantFrom(...sentences.map((one) => `${one} `)), fc.constantFrom(...scraps));
    let generated = 0;
    await fc.assert(
      fc.asyncProperty(
        fc.array(part, { minLength: 2, maxLength: 10 }),
        fc.array(fc.nat()),
        async (parts, places) => {
          const reply = parts.join("");
          const cuts = [0, ...places.map((place) => place % reply.length).sort((a, b) => a - b)];
          const whole = await answerTo(reply, evidenceOf(SOURCES));
          expect(await written(replying(...cuts.map((from, i) => reply.slice(from, cuts[i + 1]))))).toEqual(
            whole,
          );
          expect(await written(replying(...reply.split("")))).toEqual(whole);
          if (whole.mode === "generated") generated++;
        },
      ),
      { seed: 6, numRuns: 100 },
    );
    expect(generated).toBeGreaterThan(50);
  });
});
