import { afterAll, describe, expect, it } from "vitest";
import { silentReporter } from "../../../core/progress.ts";
import { createEntailmentModel } from "../../../models/entailment/entailment.ts";
import { ENTAILMENT_MODEL } from "../../../models/model-names.ts";
import { embedder } from "../testing/evidence.ts";
import { createChecker } from "./checker.ts";

const TEXT = `Start the exporter with \`--compress-level\` to make the archive smaller. The default port is 8125.

\`flushAll\` writes every buffered row to disk, and \`dropAll\` empties the buffer of a stopped exporter.
The exporter does not rotate its log files. A larger batch makes the upload faster.
See [the manual](https://example.com/manual) for the archive format.

\`\`\`sh
$ rm -r /var/exporter/cache   # safe while stopped
exporter start
\`\`\``;

const QUEUE = `It isn't yet possible to pause a consumer from the dashboard. A dashboard only shows each consumer's lag.

The broker has no priorities; priorities would let you put urgent jobs first. The broker writes the journal before it sends the receipt.
A consumer owns its channel. Jobs move from the inbox to the archive at midnight.

In Kestrel scripts, the equality operator is ==. In other languages such as Lark and Wren, the equality operator is ===.

> Can I replay a deleted topic?`;

const model = createEntailmentModel({ entailmentModel: ENTAILMENT_MODEL }, silentReporter);
afterAll(model.close);
const entailment = await model.load();
if (!entailment) throw new Error("The entailment model did not load.");

const checkerWith =
  (entails) =>
  (question = "", text = TEXT, title = "") =>
    createChecker({ embedder, entails, question, sources: [{ title, text }] });

describe.each([
  ["with no entailment model", undefined],
  ["with the entailment model", entailment],
])("%s", (_, entails) => {
  const checkerFor = checkerWith(entails);

  it.each([
    ["To get a smaller archive, pass `--compress-level` when you start the exporter.", "Start the exporter"],
    ["By default it listens on port 8125.", "The default port"],
    ["Calling `flushAll()` writes all buffered rows to disk.", "`flushAll` writes"],
    ["Log files aren't rotated by the exporter.", "The exporter does not"],
    ["Uploads are quicker with bigger batches.", "A larger batch"],
    ["The archive format is described in [the manual](https://example.com/manual).", "See [the manual]"],
  ])("finds the quote for: %s", async (claim, start) => {
    const [{ quotes }] = await checkerFor().sentence(claim, [0]);
    expect(quotes).toContainEqual(expect.stringContaining(start));
  });

  it.each([
    ["a part of a flag", "Start the exporter with `--compress` to make the archive smaller."],
    ["a name in another case", "`flushall` writes every buffered row to disk."],
    ["another name without backticks", "Calling flushEverything writes every buffered row to disk."],
    ["a name from elsewhere in the source", "`dropAll` writes every buffered row to disk."],
    ["a part of a number", "The default port is 812."],
    ["a lost negation", "The exporter rotates its log files."],
    ["an added negation", "`flushAll` does not write buffered rows to disk."],
    ["an opposite", "A larger batch makes the upload slower."],
    ["an added clause", "The default port is 8125, but corporate firewalls reject datagrams."],
    ["another address", "See [the manual](https://example.com/manual/archive) for the archive format."],
    ["a tag", "The default port is 8125 <img src=port>."],
    ["a bare verdict", "Yes."],
  ])("refuses %s", async (_, claim) => {
    expect(await checkerFor().sentence(claim, [0])).toEqual([]);
  });

  it("lets a claim take a name from the question, but not a fact", async () => {
    const claim = "On FreeBSD the exporter does not rotate its log files.";
    expect(await checkerFor().sentence(claim, [0])).toEqual([]);
    expect(await checkerFor("Are logs rotated on FreeBSD?").sentence(claim, [0])).toHaveLength(1);
    expect(await checkerFor("Is the default port 9000?").sentence("The default port is 9000.", [0])).toEqual(
      [],
    );
    expect(
      await checkerFor("Does the exporter need root?").sentence("The exporter needs root.", [0]),
    ).toEqual([]);
  });

  it.each([
    [
      "a question that the post denies",
      "Is it possible to pause a consumer by name?",
      "It is possible to pause a consumer by name.",
    ],
    [
      "a question that the post denies, with more of its words",
      "Does the broker have priorities?",
      "The broker has priorities, so you can put urgent jobs first.",
    ],
    [
      "a question that the post only quotes",
      "Can I replay a deleted topic?",
      "You can replay a deleted topic.",
    ],
    [
      "a false premise",
      "Why does the broker have priorities?",
      "The broker has priorities because they let you put urgent jobs first.",
    ],
    [
      "another language's operator",
      "What is === in Kestrel?",
      "The === operator in Kestrel scripts is used to test equality.",
    ],
    ["the opposite order", "", "The broker writes the journal after it sends the receipt."],
    ["exchanged steps", "", "The broker sends the receipt before it writes the journal."],
    ["exchanged roles", "", "A channel owns its consumer."],
    ["the opposite direction", "", "Jobs move from the archive to the inbox at midnight."],
    ["words that state nothing", "Does the broker have priorities?", "It does."],
  ])("refuses %s, though the thread's title asks the same", async (_, question, claim) => {
    expect(await checkerFor(question, QUEUE, question).sentence(claim, [0])).toEqual([]);
  });

  it("refuses a premise that neither the post nor its title has", async () => {
    const checker = checkerFor("Why does the broker compress the journal?", QUEUE);
    const claim = "The broker compresses the journal because it sends the receipt.";
    expect(await checker.sentence(claim, [0])).toEqual([]);
  });

  it.each([
    ["Does the broker have priorities?", "The broker does not have priorities."],
    ["Does a consumer own its channel?", "A consumer does own its channel."],
  ])("keeps the source's own answer to: %s", async (question, claim) => {
    expect(await checkerFor(question, QUEUE).sentence(claim, [0])).toHaveLength(1);
  });

  it.each([
    [
      "Der Drucker zieht das Papier nicht ein, wenn das Fach offen ist.",
      "Der Drucker zieht das Papier ein, wenn das Fach offen ist.",
    ],
    ["纸盒打开时，打印机不会进纸。", "纸盒打开时，打印机会进纸。"],
  ])("keeps only a copy of a source that is not English: %s", async (text, opposite) => {
    expect(await checkerFor("", text).sentence(text, [0])).toEqual([{ source: 0, quotes: [text] }]);
    expect(await checkerFor("", text).sentence(opposite, [0])).toEqual([]);
  });
});

const checkerFor = checkerWith(undefined);

it("goes on without an entailment model that has failed", async () => {
  const checker = checkerWith(async () => undefined)();
  expect(await checker.sentence("Log files aren't rotated by the exporter.", [0])).toHaveLength(1);
});

it("sees a contradiction that has no negation, with the model", async () => {
  const [text, claim] = [
    "The night ferry is for foot passengers only.",
    "The night ferry carries cars and foot passengers.",
  ];
  expect(await checkerWith(entailment)("", text).sentence(claim, [0])).toEqual([]);
});

it("takes code by whole lines, and not from the question alone", () => {
  expect(checkerFor().code("rm  -r /var/exporter/cache\n\nexporter start", [])).toHaveLength(1);
  expect(checkerFor().code("rm -r /var", [0])).toEqual([]);
  expect(checkerFor("exporter stop").code("exporter stop\nexporter start", [0])).toHaveLength(1);
  expect(checkerFor("exporter stop").code("exporter stop", [0])).toEqual([]);
});
