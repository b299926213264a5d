import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { TITLED_PAGE } from "../../flattened/testing/pages.ts";
import { failureOf, outlineOf, threadsOf } from "../testing/read-file.ts";
import { threadsInOutline } from "./prose-threads.ts";
import { outlineText } from "./text-outline.ts";

describe("Markdown", () => {
  it("opens a thread at each question, with true lines and without the table of contents", async () => {
    const markdown = [
      ...["---", "layout: faq", "---", "# FAQ", "- [Why `x`?](#why)", "- [Care](#care)", ""],
      ...[
        "## Why `x`?",
        "",
        "Because.",
        "### In depth",
        "See [the notes][n].",
        "",
        "## Care",
        "Keep it dry.",
        "",
      ],
      "[n]: https://example.org/n",
    ].join("\n");
    expect(await threadsOf("a.md", markdown)).toMatchObject([
      {
        title: "Why x?",
        question: { startLine: 8, endLine: 8 },
        answers: [
          {
            body: "Because.\n### In depth\nSee [the notes](https://example.org/n).",
            startLine: 10,
            endLine: 12,
          },
        ],
      },
      { title: "Care", section: true, question: { body: "" }, answers: [{ startLine: 15 }] },
    ]);
  });

  it.each([
    "Why?\n---\nSo.",
    '<h3 name="why">\nWhy?\n</h3>\n\nSo.',
    "**Why?**\nSo.",
    "### Q: Why?\nSo.",
    "<details>\n<summary>Why?</summary>\n\nSo.\n\n</details>",
  ])("knows the question in %j", async (markdown) => {
    expect(await threadsOf("a.md", markdown)).toMatchObject([
      { title: "Why?", question: { body: "Why?" }, answers: [{ body: "So." }] },
    ]);
  });

  it.each([
    "~~~\n# Is it a comment?\n~~~",
    "````\n```\n# Is it a comment?\n```\n````",
    "```\n# Is it a comment?\nnever closed",
  ])("finds no heading inside %j", async (code) => {
    expect(await outlineOf("a.md", `## How?\n\n${code}\n`)).toEqual([["How?", code]]);
  });

  it("opens a thread at a bold question inside an answer, but not at an aside", async () => {
    const markdown = "## Can it freeze?\n\nNo.\n\n**Why not?**\n\nSalt.\n\n**Is it safe for pets?**\n\nYes.";
    expect(await outlineOf("a.md", markdown)).toEqual([
      ["Can it freeze?", "No.\n\n**Why not?**\n\nSalt."],
      ["Is it safe for pets?", "Yes."],
    ]);
  });

  it("makes an article of a page whose title asks", async () => {
    expect(await outlineOf("a.md", "# What is tea?\nA drink.\n## Care\nDry.")).toEqual([
      ["What is tea?", "A drink.", "Dry."],
    ]);
  });

  it("splits a long section around a fence, not inside it", async () => {
    const fence = `\`\`\`\n${"code\n\n".repeat(1000)}\`\`\``;
    expect(await outlineOf("a.md", `# Long\nBefore.\n\n${fence}\n\nAfter.`)).toEqual([
      ["Long", "Before.", fence, "After."],
    ]);
  });
});

describe("a web page", () => {
  it("is read by its headings, without its furniture", async () => {
    const page = `<title>Kettle</title><nav>Home</nav><script>track()</script><p>Welcome.</p>
      <ul><li><a href="#care">Care</a></ul><h2>Care<a href="#care">¶</a></h2><p>Keep it <b>dry</b>.
      <dl><dt>Is it safe?<dd>Yes.</dl>`;
    expect(await outlineOf("a.html", page)).toEqual([
      ["Kettle", "Welcome.", "Keep it **dry**."],
      ["Is it safe?", "Yes."],
    ]);
  });

  it("is refused when it nests too deep", async () => {
    expect(await failureOf("a.html", `<p>\n${"<div>".repeat(200_000)}`)).toMatch(
      /^too_large: .*line 2: .*512 levels/,
    );
  });
});

describe("plain text", () => {
  const sectionsOf = (text) =>
    threadsInOutline(outlineText(text), "notes/a.txt").flatMap(({ answers }) => answers);

  it("is split at its headings", () => {
    const text =
      "Read this first.\n\nKETTLE\n\n1. Care\n\nKeep it dry.\n\nRepair\n~~~~~~\nDon't.\n\nSpare parts\n\nThere are none.\n";
    expect(
      sectionsOf(text).map(({ headings, body, startLine }) => [headings.join(" › "), body, startLine]),
    ).toEqual([
      ["a.txt", "Read this first.", 1],
      ["a.txt › KETTLE › 1. Care", "Keep it dry.", 7],
      ["a.txt › Repair", "Don't.", 11],
      ["a.txt › Repair › Spare parts", "There are none.", 15],
    ]);
  });

  it.each([
    "Q: Can my kettle freeze?\nA: No.\nQ: Is it safe\nfor pets?\nA: Yes.",
    "Q:\tCan my kettle freeze?\nA:\tNo.\nQ:\u00a0Is it safe for pets?\nA:\u00a0Yes.",
    "Kettle FAQ\n\nCan my kettle freeze?\nNo.\n\nIs it safe for pets?\nYes.",
    "1. Can my kettle freeze?\n\nNo.\n\n2. Is it safe for pets?\n\nYes.",
  ])("is read as a FAQ: %j", async (text) => {
    expect(await outlineOf("faq.txt", text)).toEqual([
      ["Can my kettle freeze?", "No."],
      ["Is it safe for pets?", "Yes."],
    ]);
  });

  it("is no FAQ where askers speak under the questions", async () => {
    const text = TITLED_PAGE.replace("Related\n", "")
      .replace(" - objective-c", "")
      .replace("pushed\n", "pushed?\n");
    const [first] = await threadsOf("page.txt", text);
    expect(first.question.body).toMatch(/^Hi all/);
  });

  it("takes neither short notes, steps nor comments in code for headings", () => {
    const text =
      "Buy tea\n\nCall the plumber\n\nPay rent\n\nThen run\n\nGo on?\n\n\n\n1. Open the bottom drawer.\n\n~~~\n\n# as root\n~~~";
    expect(sectionsOf(text).map(({ body }) => body)).toEqual([text]);
  });

  it.each(["word ", "x", "a😀"])("cuts a line of a megabyte of %j to a citable size", (unit) => {
    const text = unit.repeat(2 ** 20 / unit.length);
    const bodies = sectionsOf(text).map(({ body }) => body);
    expect(bodies.filter((body) => body.length > 4000 || !body.isWellFormed())).toEqual([]);
    expect(bodies.join("").replaceAll(" ", "") === text.replaceAll(" ", "")).toBe(true);
  });

  it("loses no line, and gives each section its true lines", () => {
    const line = fc.constantFrom(
      "",
      "",
      "  ",
      "CARE",
      "Spare parts",
      "2. Repair",
      "It boils.",
      "  indented",
      "tea ".repeat(300).trim(),
    );
    const property = fc.property(fc.array(line, { maxLength: 40 }), (lines) => {
      const sections = sectionsOf(lines.join("\n"));
      for (const { body, startLine, endLine } of sections) {
        expect(lines.slice(startLine - 1, endLine).join("\n")).toContain(body);
      }
      for (const [index, text] of lines.entries()) {
        const holds = (post) =>
          post.headings.includes(text.trim()) || (post.startLine <= index + 1 && index < post.endLine);
        if (text.trim()) expect(sections.some(holds)).toBe(true);
      }
    });
    fc.assert(property, { seed: 5, numRuns: 200 });
  });
});
