import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { readPage } from "../ingest/flattened/read-page.ts";
import { postLabelsSchema, scorePosts } from "./post-boundaries.ts";

const label = (role, startLine, endLine) => ({ role, startLine, endLine });
const post = (startLine, endLine) => ({ body: "", startLine, endLine });
const LABELS = {
  a: {
    posts: [label("question", 1, 2), label("answer", 3, 4), label("answer", 5, 6), label("question", 7, 8)],
  },
  b: { posts: [label("question", 1, 1), label("answer", 2, 2)] },
};

it("scores starts with their roles over all files, less each first post", async () => {
  const read = {
    a: [{ question: post(1, 2), answers: [post(3, 6), post(7, 8)] }],
    b: [{ question: post(1, 1), answers: [post(2, 2)] }],
  };
  const scores = await scorePosts(LABELS, async (file) => read[file]);
  expect(scores).toEqual({
    f1: 4 / 7,
    precision: 2 / 3,
    recall: 2 / 4,
    roleAccuracy: 8 / 10,
    files: 2,
    posts: 6,
  });
});

it("gives 0 where nothing is found", async () => {
  expect(await scorePosts(LABELS, async () => [])).toMatchObject({
    f1: 0,
    precision: 0,
    recall: 0,
    roleAccuracy: 0,
  });
});

it.each([label("comment", 1, 2), label("answer", 0, 2), label("answer", 3, 2)])(
  "refuses the label %j",
  (bad) => {
    expect(postLabelsSchema.safeParse({ a: { posts: [bad] } }).success).toBe(false);
  },
);

describe.runIf(process.env.QUOTH_TEST_DATA)("the tagger on public pages", () => {
  it("finds the posts of data/flattened", async () => {
    const read = (...path) => readFile(join(process.env.QUOTH_TEST_DATA, "data/flattened", ...path), "utf8");
    const labels = postLabelsSchema.parse(JSON.parse(await read("posts.json")));
    const scores = await scorePosts(labels, async (file) => readPage(await read("pages", file)));
    expect(scores.f1).toBeGreaterThan(0.75);
    expect(scores.roleAccuracy).toBeGreaterThan(0.97);
  });
});
