import { expect, test } from "vitest";
import { splitBlocks } from "./blocks.ts";

const shapes = (markdown) => splitBlocks(markdown).map(({ kind, text }) => [kind, text]);

test("opens up lists and quotations", () => {
  expect(shapes("# Steps\n\n1. Build:\n\n   ```sh\n   make\n   ```\n\n> Mind the\n> gap.")).toEqual([
    ["heading", "Steps"],
    ["item", "Build:"],
    ["code", "   make"],
    ["quote", "Mind the\n> gap."],
  ]);
});

test.each([
  ["a tilde fence", "~~~\n# comment\n~~~", "# comment"],
  ["a four-backtick fence", "````\n```\n# comment\n```\n````", "```\n# comment\n```"],
  ["a fence never closed", "```\n# comment\nx = 1", "# comment\nx = 1"],
])("takes no comment in %s for a heading", (_, markdown, code) => {
  expect(shapes(markdown)).toEqual([["code", code]]);
});

test("keeps text that is nested too deep to parse", () => {
  expect(
    splitBlocks(`Before.\n\n${"> ".repeat(500)}needle\n\nAfter.`)
      .map(({ text }) => text)
      .join(" "),
  ).toMatch(/Before.*After.*needle/);
});

test("a new sentence after a list is no part of its last step, but a wrapped line is", () => {
  const kinds = (last) =>
    splitBlocks(`1. Open it.\n2. Take out the\nold tube.\n${last}`).map(({ kind }) => kind);
  expect(kinds("That is all.")).toEqual(["item", "item", "prose"]);
  expect(kinds("   Keep it.")).toEqual(["item", "item"]);
});
