import { expect, test } from "vitest";
import { oneLine } from "./terminal.ts";

test.each([
  ["abcdef", "abcdef"],
  ["abcdefg", "abcde…"],
  ["日本語", "日本語"],
  ["日本語の本", "日本…"],
  ["cafe\u0301 x", "cafe\u0301 x"],
])("fits %s into six columns", (text, line) => {
  expect(oneLine(text, 6)).toBe(line);
});
