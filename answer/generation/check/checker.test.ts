import { expect, it } from "vitest";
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

const checkerFor = (question = "") =>
  createChecker({ embedder, question, sources: [{ title: "", text: TEXT }] });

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
  expect(await checkerFor("Does the exporter need root?").sentence("The exporter needs root.", [0])).toEqual(
    [],
  );
});

it("takes code by whole lines, and not from the question alone", () => {
  expect(checkerFor().code("rm  -r /var/exporter/cache\n\nexporter start", [])).toHaveLength(1);
  expect(checkerFor().code("rm -r /var", [0])).toEqual([]);
  expect(checkerFor("exporter stop").code("exporter stop\nexporter start", [0])).toHaveLength(1);
  expect(checkerFor("exporter stop").code("exporter stop", [0])).toEqual([]);
});
