import { readFileSync } from "node:fs";
import { DomUtils, parseDocument } from "htmlparser2";
import { expect, test } from "vitest";
import { packagePath } from "../../../core/package-path.ts";
import { splitBlocks } from "../../../text/blocks.ts";
import { splitSentences } from "../../../text/sentences.ts";
import { createQuoteFinder } from "./find-quote.ts";
import { toHtml } from "./to-html.ts";

const rendered = (markdown) => DomUtils.textContent(parseDocument(toHtml(markdown)));

function marked(post, quote) {
  const text = rendered(post);
  return createQuoteFinder(text)([quote, rendered(quote)]).map((stretch) => text.slice(...stretch));
}

test.each([
  ["inline Markdown", "So. Call `f(x)` **twice**. End.", "Call `f(x)` **twice**.", "Call f(x) twice."],
  [
    "a link",
    "See [the docs](https://a.test/x_(y)) now. End.",
    "See [the docs](https://a.test/x_(y)) now.",
    "See the docs now.",
  ],
  [
    "a link by reference",
    "See [the docs][1] now. End.\n\n[1]: https://a.test/",
    "See [the docs][1] now.",
    "See the docs now.",
  ],
  ["half of a bold stretch", "**Stop here. Then go.**", "**Stop here.", "Stop here."],
  ["half of a link", "[One. Two](https://a.test/) and on.", "Two](https://a.test/) and on.", "Two and on."],
  ["a wrapped quotation", "> One goes\n> on here. Two.", "One goes\n> on here.", "One goes\non here."],
  [
    "code in a list",
    "- Do:\n\n  ```\n  [a b];\n  *p = q[0]\n  ```",
    "  [a b];\n  *p = q[0]",
    "[a b];\n*p = q[0]",
  ],
  ["a table", "| a | b |\n|---|---|\n| 1 | 2 |", "| a | b |\n|---|---|\n| 1 | 2 |", "a\nb\n\n\n\n\n1\n2"],
])("finds a quote with %s", (_, post, quote, words) => expect(marked(post, quote)).toEqual([words]));

test("marks nothing for words that are not there", () => {
  expect(marked("Some words of a post.", "Other words altogether.")).toEqual([]);
  expect(marked("Some words of a post.", " ")).toEqual([]);
});

test("finds each sentence and code block of the samples whole", () => {
  const threads = readFileSync(packagePath("samples", "documents", "threads.jsonl"), "utf8")
    .trim()
    .split("\n");
  const answers = threads.flatMap((line) => JSON.parse(line).answers.map(({ body }) => body));
  const letters = (text) => text.replace(/\W/g, "");
  expect(answers.length).toBeGreaterThan(50);
  for (const post of answers) {
    for (const { kind, text } of splitBlocks(post)) {
      for (const quote of kind === "code" || kind === "table" ? [text] : splitSentences(text)) {
        expect(marked(post, quote).map(letters)).toEqual([
          letters(kind === "code" ? quote : rendered(quote)),
        ]);
      }
    }
  }
});
