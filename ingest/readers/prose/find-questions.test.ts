import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { anyFaq, FAQ, written } from "../testing/faq.ts";
import { docxOf, pdfOf } from "../testing/office-files.ts";
import { outlineOf, questionsOf, readFile, threadsOf } from "../testing/read-file.ts";

const wrapped = (text) => text.match(/\S.{0,58}(?=\s|$)/g);
const each =
  (write, before = "", after = "") =>
  (pairs) =>
    before + written(write, pairs).join("\n") + after;
const SCHEMA = "https://schema.org";
const described = (pairs) => ({
  "@type": "FAQPage",
  mainEntity: written(
    (name, text) => ({
      "@type": "Question",
      name,
      acceptedAnswer: { "@type": "Answer", text: `<p>${text}</p>` },
    }),
    pairs,
  ),
});
const inPages = (lines, size) =>
  Array.from({ length: Math.ceil(lines.length / size) }, (_, page) =>
    lines.slice(page * size, (page + 1) * size),
  );

const STYLES = {
  "headings.md": each((q, a) => `## ${q}\n\n${a}\n`, "# Bikes\n\n"),
  "no-break-spaces.md": each((q, a) => `##\u00a0${q}\n\n${a}\n`),
  "bold.md": each((q, a, n) => `**${n}. ${q}**\n${a}\n`),
  "labels.md": each((q, a) => `**Q:** ${q}  \n**A:** ${a}\n`),
  "list.md": each((q, a) => `1. ${q}\n\n   ${a}\n`),
  "table.md": each((q, a) => `| ${q} | ${a} |`, "| Question | Answer |\n| --- | --- |\n"),
  "definitions.md": each((q, a) => `${q}\n: ${a}\n`),
  "mkdocs.md": each((q, a) => `??? question "${q}"\n\n    ${a}\n`),
  "folded.md": each(
    (q, a) => `### ${q}\n\n<details><summary>Click to expand</summary>\n\n${a}\n\n</details>\n`,
  ),
  "front-matter.md": each((q, a) => `  - question: ${q}\n    answer: ${a}`, "---\nfaq:\n", "\n---\n"),
  "accordion.mdx": each(
    (q, a) => `  <Accordion title="${q}" icon="bike">\n    ${a}\n  </Accordion>`,
    "import { Accordion } from 'ui';\n\n<Group>\n",
    "\n</Group>",
  ),
  "details.html": each(
    (q, a) => `<details><summary>${q} <span class="sign">+</span></summary><p>${a}</p></details>`,
  ),
  "buttons.html": each(
    (q, a, n) =>
      `<div><button aria-controls="p${n}">${q}<svg></svg></button><div id="p${n}" hidden>${a}</div></div>`,
    "",
    "<footer>Bike shop</footer>",
  ),
  "cells.html": each(
    (q, a, n) => `<tr><td>${n}</td><td>${q}</td><td><p>${a}</p></td></tr>`,
    "<table>",
    "</table>",
  ),
  "label-cells.html": each(
    (q, a, n) => `<tr><td><p><b>Q${n}.</b></p></td><td>${q}</td></tr><tr><td>Ans.</td><td>${a}</td></tr>`,
    "<table>",
    "</table>",
  ),
  "microdata.html": each(
    (q, a) =>
      `<div itemscope itemtype="${SCHEMA}/Question"><button itemprop="name">${q}</button>` +
      `<div itemprop="acceptedAnswer" itemscope itemtype="${SCHEMA}/Answer"><p itemprop="text">${a}</p></div></div>`,
  ),
  "json-ld.html": (pairs) =>
    `<script type="application/ld+json">${JSON.stringify({ "@graph": [described(pairs)] })}</script><div id="app"></div>`,
  "json-ld.json": (pairs) => ({ "@context": SCHEMA, ...described(pairs) }),
  "dots.txt": each((q, a) => [...wrapped(`Q. ${q}`), ...wrapped(`A. ${a}`)].join("\n")),
  "counted.txt": each((q, a, n) => `Q.${n} ${q}\nAns. ${a}\n`),
  "brackets.txt": each((q, a, n) => `Q${n}) ${q}\nA${n}) ${a}`),
  "numbered.txt": (pairs) =>
    each((q, _, n) => `1.${n}. ${q}`, "", "\n\n")(pairs) + each((q, a, n) => `1.${n}. ${q}\n\n${a}\n`)(pairs),
  "letters.txt": each((q, a, n) => `(${"abcdefgh"[n - 1]}) ${q}\n${a}\n`),
  "chinese-labels.txt": each((q, a) => `问：${q}\n答：${a}`),
  "headings.rst": each((q, a, n) => `.. _part-${n}:\n\n${q}\n${"-".repeat(q.length)}\n\n${a}\n`),
  "terms.adoc": each((q, a) => `${q}::\n  ${a}\n`, "= Bikes\n\n[qanda]\n"),
  "body-type.docx": (pairs) => docxOf(written((q, a, n) => [[`${n}. ${q}`], [a]], pairs).flat()),
  "body-type.pdf": (pairs) =>
    pdfOf(
      inPages(
        written((q, a) => [...wrapped(`Q. ${q}`), ...wrapped(`A. ${a}`)], pairs)
          .flat()
          .map((line) => [line]),
        7,
      ),
    ),
};

it.each(Object.entries(STYLES))("any FAQ reads back from %s", async (name, write) => {
  const property = fc.asyncProperty(anyFaq, async (pairs) => {
    expect(await questionsOf(`bikes.${name.split(".")[1]}`, write(pairs))).toEqual(pairs);
  });
  await fc.assert(property, { seed: 15, numRuns: 12 });
});

describe("among questions", () => {
  it("a problem with no question mark is one too", async () => {
    const pairs = FAQ.toSpliced(1, 0, ["My lamp flickers on cobbles", "Bend the contact back."]);
    for (const name of ["headings.md", "list.md", "details.html", "numbered.txt"])
      expect(await questionsOf(name, STYLES[name](pairs))).toEqual(pairs);
  });

  it("the steps of an answer are none", async () => {
    const steps = "Go through these:\n1. Is the valve open?\n2. Is the pump seated?\n3. Push down hard.";
    const text = STYLES["numbered.txt"](FAQ.with(0, [FAQ[0][0], steps])).replace(/^1\.(\d)\./gm, "$1.");
    expect(await outlineOf("bikes.txt", text)).toEqual(FAQ.with(0, [FAQ[0][0], steps]));
  });

  it("a README's topics stay sections", async () => {
    const topics =
      "## Security and disclosure policy\n\nWrite to us.\n\n## Notes for packagers\n\n- **Question**: a label of ours.\n";
    expect(await questionsOf("README.md", `${STYLES["headings.md"](FAQ)}\n${topics}`)).toEqual(FAQ);
  });
});

it.each([
  [
    "a.rst",
    "Where is it?\n------------\n\nSee :ref:`the guide <guide>` and run::\n\n    bike --find\n",
    "See the guide and run:\n\n```\nbike --find\n```",
  ],
  [
    "a.adoc",
    "== Where is it?\n\nRun this.\n\n[source,sh]\n----\nbike --find\n----\n",
    "Run this.\n\n```sh\nbike --find\n```",
  ],
  [
    "a.md",
    "## Where is it?\n\nIn the [shed].\n\n[shed]: https://example.org/s\n",
    "In the [shed](https://example.org/s).",
  ],
])("the markup of %s stays out of an answer, and its code stays in", async (name, text, answer) => {
  expect(await outlineOf(name, text)).toEqual([["Where is it?", answer]]);
});

it("a QAPage keeps its votes and its accepted answer", async () => {
  const mainEntity = {
    ...{ "@type": "question", name: "Why the noise?", text: "It ticks." },
    acceptedAnswer: { text: "A loose pedal.", upvoteCount: 3 },
    suggestedAnswer: [{ text: "The saddle." }],
  };
  expect(await threadsOf("a.json", { "@type": "QAPage", mainEntity })).toMatchObject([
    { question: { body: "It ticks." }, answers: [{ accepted: true, score: 3 }, { body: "The saddle." }] },
  ]);
});

it("many lines like questions and few threads give a warning with an example", async () => {
  const lines = Array.from({ length: 6 }, (_, n) => `Does gear ${n} slip? Then turn its screw.`);
  const { warnings } = await readFile("gears.md", `# Gears\n\n${lines.join("\n\n")}`);
  expect(warnings).toEqual([
    expect.stringMatching(/^gears\.md gave no questions, but 6 .*"Does gear 0 slip\?/),
  ]);
});
