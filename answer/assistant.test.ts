import fc from "fast-check";
import MarkdownIt from "markdown-it";
import { beforeAll, describe, expect, test } from "vitest";
import { folderWith, openTestQuoth, samplesStore, thread } from "../testing/workspace.ts";
import { composeAnswer } from "./quoting/compose.ts";
import { readPosts } from "./reading/read-posts.ts";

const longCode = Array.from(
  { length: 80 },
  (_, i) => `   mount_volume(${i === 60 ? "SCRATCH_DISK" : i});`,
).join("\n");
const THREADS = [
  thread(
    "undo",
    "How do I undo a commit?",
    "I committed the wrong file, so I deleted the repository with rm -rf.",
    "Hi there! Use `git reset --soft HEAD~1` to undo the last commit. It keeps your changes staged.\n\n" +
      "A commit is only a pointer, so undoing one loses no work. Undoing a commit locally is safe. The reflog remembers each undone commit. " +
      "Several commits are undone by raising the number.\n\nSee my other answer above. Hope this helps!",
    "Once it is pushed to a shared remote, rewriting history hurts colleagues, so run `git revert` instead.",
  ),
  thread(
    "index",
    "Get the second element of a Lua table",
    "",
    "Lua counts from one, so items[2] is the second element and x = [0] is an error [3].\n\n```lua\nprint(items[1])\n```",
  ),
  thread(
    "volumes",
    "Mount all volumes at boot",
    "",
    `1. Mount each volume in the boot script:\n\n   \`\`\`c\n${longCode}\n   \`\`\``,
  ),
  thread(
    "dangling",
    "Calibrate the printer bed",
    "",
    "Level the printer bed with a sheet of paper. Then adjust the bed like this:",
  ),
  thread(
    "steps",
    "Rotate the signing key",
    "",
    [
      "Back up the old key.",
      "Generate a key.",
      "Upload it.",
      "Wait an hour.",
      "Restart.",
      "Check a login.",
      "Delete the old key.",
    ]
      .map((step) => `1. ${step}`)
      .join("\n"),
  ),
  thread(
    "through",
    "Drain the boiler",
    "",
    "To drain the boiler, open its valve with\n\n```sh\nvalvectl open 3\n```\n\nbut only when the gauge reads zero.",
  ),
  thread("code", "What does error K2210 mean?", "", "The licence has run out. Renew it in the portal."),
  thread("app", "Is there a tablet app?", "", "Yes. It is in both stores."),
  thread(
    "forum",
    "Dishwasher will not drain",
    "Water stays in it.",
    "Same here, any update?",
    { body: "Clean the filter under the lower rack.", score: 7 },
    { body: "Kick the dishwasher until it drains.", score: -3 },
  ),
  thread("polite", "Reset a forgotten password", "", "Hi Tom, go to Settings and click Reset password."),
  thread(
    "prices",
    "Storage price by tier",
    "",
    `| tier | storage price |\n|---|---|\n${Array.from({ length: 60 }, (_, i) => `| tier${i} | ${i} euros |`).join("\n")}`,
  ),
  thread(
    "open",
    "Why does my sourdough starter smell of acetone?",
    "It smells of nail polish every morning.",
  ),
  thread(
    "doubt",
    "Use a socket as a dictionary key",
    "Sockets cannot be copied, so the dictionary rejects them.",
    "I may be wrong, and the other answer is probably better, but maybe a socket as a dictionary key could work somehow.",
    "Wrap the socket in a value that holds only its address, because a value can be copied. Or use a map table, which keeps its keys without copying them.",
  ),
  thread(
    "proof",
    "Can two closures be tested for equality?",
    "",
    "No, there is no way to do that. " +
      "Equality of closures would let you decide whether any program halts, which cannot be done. " +
      "The argument takes two steps, and uses nothing but the test for equality that you ask about.\n\n1. Write a closure that loops for ever.\n\n```js\nconst spin = () => { for (;;); };\n```\n\n" +
      "2. Test your program and that closure for equality, which tells whether it halts:\n\n```js\nconst halts = (program) => !equal(program, spin);\n```\n\n" +
      "Compare an identifier that you store beside each closure instead. ",
  ),
  thread(
    "worse",
    "Greenhouse fan rattles",
    "It rattles at night.\n\nUpdate: I applied the fix from the manual, and that made it worse.",
  ),
  thread(
    "own",
    "Bicycle chain keeps skipping",
    "It skips under load. I oiled it with butter.\n\nUpdate: I fixed it by replacing the worn cassette.",
  ),
];

let quoth;
const ask = (question, history) => quoth.assistant.ask({ question, history });
beforeAll(async () => {
  quoth = await openTestQuoth({ data: samplesStore() });
  await quoth.indexer.sync([folderWith({ "cases.jsonl": THREADS })]);
  await quoth.store.prepare();
});

/** The markers that a reader sees: bracketed numbers outside code. */
function markersIn(markdown) {
  const inline = new MarkdownIt().parse(markdown, {}).flatMap((token) => token.children ?? []);
  const prose = inline.filter(({ type }) => type === "text").map(({ content }) => content);
  return [...new Set(prose.join(" ").match(/\[\d+\]/g))];
}

describe("an answer", () => {
  test("gives the reason for the samples' first question, and streams what it returns", async () => {
    const deltas = [];
    const answer = await quoth.assistant.ask(
      { question: "Why does C++ block variance differ?" },
      { onDelta: (text) => deltas.push(text) },
    );
    expect(answer).toMatchObject({ found: true, mode: "quoted", answer: deltas.join("") });
    expect(answer.citations[0].ref).toBe("block-variance");
    expect(answer.answer).toMatch(/adjust|offset|inherit/);
    expect(answer.answer.length).toBeLessThan(1200);
  });

  test("leaves out greetings, thanks, pointers, the asker's words and a colon with nothing after it", async () => {
    const { answer } = await ask("undo my last commit");
    expect(answer).toMatch(/^Use `git reset/);
    expect(answer).not.toMatch(/Hi there|above|Hope|rm -rf/);
    expect((await ask("calibrate the printer bed")).answer).toBe(
      "Level the printer bed with a sheet of paper. [1]",
    );
  });

  test("has no marker but the real ones, and keeps code as it is", async () => {
    const { answer } = await ask("second element of a Lua table");
    expect(markersIn(answer)).toEqual(["[1]"]);
    expect(answer).toMatch(/items\[2\][^]*```lua\nprint\(items\[1\]\)\n```/);
  });

  test("quotes the part of a long code block that was asked about, in a closed fence", async () => {
    const { answer, citations } = await ask("SCRATCH_DISK");
    expect(answer).toMatch(/```c\n…\nmount_volume[^`]*SCRATCH_DISK[^`]*\n```/);
    for (const quote of citations[0].quotes) expect(citations[0].text).toContain(quote);
  });

  test("quotes a numbered procedure whole, and a long table by its header and the row that was asked for", async () => {
    expect((await ask("rotate the signing key")).answer).toMatch(
      /^1\. Back up[^]*\n4\. Wait[^]*\n7\. Delete the old key\. \[1\]$/,
    );
    expect((await ask("storage price of tier50")).answer).toMatch(
      /^\| tier \| storage price[^]*tier50[^]*whole table/,
    );
  });

  test("finishes a sentence that runs on after its code", async () => {
    expect((await ask("drain the boiler")).answer).toMatch(/valvectl[^]*gauge reads zero/);
  });

  test("quotes a short post whole", async () => {
    expect((await ask("is there an app for tablets?")).answer).toBe("Yes. It is in both stores. [1]");
  });

  test("is not sure for another error code than the thread's", async () => {
    expect((await ask("What does error K2210 mean?")).found).toBe(true);
    expect((await ask("What does error K2219 mean?")).certainty).not.toBe("sure");
  });

  test("keeps a sentence that only opens with a greeting", async () => {
    expect((await ask("reset a forgotten password")).answer).toContain("go to Settings");
  });

  test("is found for a pasted error, among the asker's own names", async () => {
    const frames = Array.from(
      { length: 12 },
      (_, i) => `${i} ShopApp 0x0001a${i}f0 -[CartScreen${i} refreshTotals] + 48`,
    );
    const pasted = [
      "*** Collection <__NSArrayM: 0x6000> was mutated while being enumerated.",
      ...frames,
    ].join("\n");
    expect((await ask(pasted)).citations[0].title).toMatch(/mutated|remov/i);
    expect(
      (await ask(["Kernel panic: not syncing, unable to mount root", ...frames].join("\n"))).certainty,
    ).not.toBe("sure");
  });

  test("quotes of a question only the asker's own solution", async () => {
    const { answer, citations } = await ask("why does my bicycle chain skip?");
    expect([answer, citations[0].role]).toEqual([
      "I fixed it by replacing the worn cassette. [1]",
      "question",
    ]);
  });

  test("prefers an answer that states the solution to one that doubts itself", async () => {
    expect((await ask("use a socket as a dictionary key")).answer).toMatch(/^Wrap the socket.*map table/);
  });

  test("gives a yes-or-no question the sentence that says which, and no step without the one before it", async () => {
    const { answer } = await ask("Is it possible to test two closures for equality?");
    expect(answer).toMatch(/^No, there is no way/);
    expect(answer.includes("halts = ") && !answer.includes("spin = ")).toBe(false);
  });

  test("takes no update that reports a failure for the asker's solution", async () => {
    expect(await ask("greenhouse fan rattles")).toMatchObject({
      found: false,
      answer: expect.stringContaining("no answer"),
    });
  });

  test("says so when the matching thread has no answer", async () => {
    const answer = await ask("sourdough starter smells of acetone");
    expect(answer).toMatchObject({
      found: false,
      citations: [],
      answer: expect.stringContaining("has no answer"),
    });
    expect(answer.related[0].ref).toBe("open");
  });

  test.each(["Who painted the Sistine ceiling?", "How do I sign an iOS app for the store?"])(
    "refuses %s, and offers the nearest threads",
    async (question) => {
      const answer = await ask(question);
      expect(answer).toMatchObject({ found: false, citations: [] });
      expect(answer.related).toHaveLength(3);
    },
  );

  test("has only quotes that stand word for word in their source, and one marker for each source", async () => {
    const pieces = fc.constantFrom(
      ...[
        "Free the list. ",
        "It is m[1] here. ",
        "Like this:",
        "\n\n",
        "\n",
        "- ",
        "> ",
        "```\n",
        "~~~\n",
        "    ",
        "# ",
        "`a[2]` ",
        "[7] ",
        "😀 ",
        "Thanks! ",
      ],
    );
    const asked = { question: "free the list", terms: [], reader: quoth.reader };
    const post = fc.array(pieces, { minLength: 1, maxLength: 14 }).map((parts) => parts.join(""));
    await fc.assert(
      fc.asyncProperty(fc.array(post, { minLength: 1, maxLength: 3 }), async (texts) => {
        const sources = texts.map((text) => ({
          hit: { text, title: "Lists" },
          quotable: text,
          general: 0.5,
          merit: 0,
        }));
        const { text = "", citations = [] } = composeAnswer((await readPosts(asked, sources)).posts) ?? {};
        for (const citation of citations)
          for (const quote of citation.quotes) expect(citation.text).toContain(quote);
        expect(markersIn(text)).toEqual(citations.map(({ n }) => `[${n}]`));
      }),
      { seed: 5, numRuns: 300 },
    );
  });
});

test.each([
  ["dishwa", "forum"],
  ["sourdough acet", "open"],
  ["calibrati", "dangling"],
  ["SCRATCH_DI", "volumes"],
])("a search that ends in half a word, %j, finds its thread", async (query, ref) => {
  expect((await quoth.assistant.search({ query }))[0].ref).toBe(ref);
});

describe("a chat", () => {
  async function chat(...questions) {
    const [history, answers] = [[], []];
    for (const question of questions) {
      answers.push(await ask(question, history));
      history.push(
        { role: "user", content: question },
        { role: "assistant", content: answers.at(-1).answer },
      );
    }
    return answers;
  }

  test("keeps the subject for a follow-up, and drops it for a new one", async () => {
    const [, second, third] = await chat(
      "How do I undo a commit?",
      "and if it is on a shared remote already?",
      "Why is my struct bigger than its members?",
    );
    expect(second.query).toContain("undo a commit");
    expect(second.answer).toContain("git revert");
    expect(third.query).toBe("Why is my struct bigger than its members?");
    expect(third.citations[0].ref).toBe("struct-padding");
  });

  test("takes thanks for no question, and keeps the subject past them and past many follow-ups", async () => {
    const answers = await chat(
      "How do I undo a commit?",
      "ok thanks!",
      ...Array(7).fill("why?"),
      "does it work on a shared remote?",
    );
    expect(answers[1]).toMatchObject({ found: false, related: [] });
    expect(answers.at(-1).query).toBe("How do I undo a commit? does it work on a shared remote?");
  });

  test.each([
    ["How do I undo a commit?", "Thanks, that helped. What is object slicing?", "What is object slicing?"],
    ["Who painted the Sistine ceiling?", "So what is object slicing?", "So what is object slicing?"],
    ["How do I undo a commit?", "How do I undo a commit?", "How do I undo a commit?"],
    ["How do I undo a commit?", "Does it have a tablet app?", "Does it have a tablet app?"],
  ])("after %j, %j inherits nothing", async (first, second, query) => {
    expect((await chat(first, second))[1]).toMatchObject({ found: true, query });
  });

  test("never moves on to a reply that was voted down, or that only joins the asker", async () => {
    const [first, second] = await chat("my dishwasher does not drain", "anything else?");
    expect([first.answer, second.found]).toEqual(["Clean the filter under the lower rack. [1]", false]);
  });

  test("takes a short question for a follow-up when the last thread answers it", async () => {
    const [, second] = await chat("How do I undo a commit?", "what does raising the number do?");
    expect(second.query).toContain("undo a commit");
  });

  test("moves on to sentences not yet said, until there are none", async () => {
    const answers = await chat("How do I undo a commit?", ...Array(6).fill("tell me more"));
    const quotes = answers.flatMap(({ citations }) => citations.flatMap((citation) => citation.quotes));
    // One sentence opens with a pronoun, and may bring the one before it along again.
    expect(answers[1].citations[0].ref).toBe("undo");
    expect(quotes.length - new Set(quotes).size).toBeLessThanOrEqual(1);
    expect(quotes.join()).toMatch(/git revert/);
    expect(answers.at(-1)).toMatchObject({ found: false, answer: expect.stringContaining("nothing more") });
  });

  test.each([
    "Who painted the Sistine ceiling?",
    "terraform?",
    "Is it safe to eat raw mushrooms?",
    "and in Haskell?",
  ])("does not answer %s from the last subject", async (question) =>
    expect((await chat("How do I undo a commit?", question))[1].found).toBe(false),
  );
});
