import { expect, test } from "vitest";
import { solutionOf } from "./own-solution.ts";

test.each([
  ["It hangs.\n\nSolved: close the pipe first.", "close the pipe first."],
  ["It hangs.\n\n**Update:** I fixed it by closing the pipe.", "I fixed it by closing the pipe."],
  [
    "It hangs.\n\nEdit: same on Linux.\n\nEdit 2: It turned out to be the pipe.",
    "It turned out to be the pipe.",
  ],
  ["It hangs.\n\n## Solution\n\nClose the pipe.", "Close the pipe."],
  [
    "It hangs.\n\nSOLVED: this is how to stop that. Close the pipe.",
    "this is how to stop that. Close the pipe.",
  ],
])("finds the solution in %j", (question, solution) => {
  expect(solutionOf(question)).toBe(solution);
});

test.each([
  "It hangs.\n\nUpdate: it also hangs on Linux.",
  "It hangs.\n\nUpdate: I fixed the typo, but it still crashes.",
  "It hangs.\n\nEdit: I found the log. What does it mean?",
  "It hangs.\n\n```\n# Solved: an old comment\nrun()\n```",
  "Update the row and it hangs. I fixed the index.",
])("finds none in %j", (question) => {
  expect(solutionOf(question)).toBeUndefined();
});
