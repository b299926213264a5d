import { expect, test } from "vitest";
import { composition } from "./compose.ts";
import { unitsOf } from "./units.ts";

const quotable = "Oil the hinge.\n\nWipe it dry.\n\nSoap will do.";
const [oil, wipe, soap] = unitsOf(quotable, []);
const hit = { postId: "p", startLine: 4, endLine: 9 };
const blockLines = [
  [0, 4, 5],
  [16, 6, 6],
  [30, 8, 9],
];
const linesOf = ({ citations }) => citations.map(({ n, startLine, endLine }) => [n, startLine, endLine]);

test("in a flattened page, runs that do not touch get a citation each, with their own lines", () => {
  const post = { hit, quotable, isGuessed: true, blockLines };
  const apart = composition([{ post, units: [oil, soap] }]);
  expect(apart.text).toBe("Oil the hinge. [1]\n\nSoap will do. [2]");
  expect(linesOf(apart)).toEqual([
    [1, 4, 5],
    [2, 8, 9],
  ]);
  expect(linesOf(composition([{ post, units: [oil, wipe] }]))).toEqual([[1, 4, 6]]);
});

test("a page that was stored with no lines for its paragraphs still gets a citation for each run", () => {
  const apart = composition([{ post: { hit, quotable, isGuessed: true }, units: [oil, soap] }]);
  expect(linesOf(apart)).toEqual([
    [1, 4, 9],
    [2, 4, 9],
  ]);
});

test("two runs of a post that is known to be one person's share a citation", () => {
  const { text } = composition([{ post: { hit, quotable }, units: [oil, soap] }]);
  expect(text).toBe("Oil the hinge. [1]\n\n[…]\n\nSoap will do. [1]");
});
