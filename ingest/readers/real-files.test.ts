import { readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { fileOnDisk } from "../files/document-file.ts";
import { toMarkdown } from "../markup/to-markdown.ts";
import { readDocument } from "./testing/read-file.ts";

const data = process.env.QUOTH_TEST_DATA;

describe.runIf(data)("public files", () => {
  const read = async (path) => (await readDocument(await fileOnDisk(join(data, "data", path), path))).threads;
  const answersIn = async (path) => (await read(path)).flatMap(({ answers }) => answers);

  it.each([
    ["dump-2010/posts.xml", 324],
    ["dump-2018/Posts.xml", 115],
    ["dump-2024/Posts.xml", 1470],
    ["data-explorer/QueryResults.csv", 150],
    ["saved-pages/delete-git-branch.html", 30],
    ["saved-pages/portuguese.html", 2],
    ["saved-pages/c-from-fortran.html", 1],
  ])("%s has %i answers, each with its licence", async (path, count) => {
    const answers = await answersIn(`formats/${path}`);
    expect(answers).toHaveLength(count);
    expect(answers.filter(({ body, license }) => !body || !license.startsWith("CC BY-SA"))).toEqual([]);
  });

  it("gives each answer of a saved page its author, votes and address", async () => {
    const answers = await answersIn("formats/saved-pages/delete-git-branch.html");
    expect(answers.filter(({ author, score }) => !author || !(score > 0))).toEqual([]);
    expect(new Set(answers.map(({ url }) => url)).size).toBe(30);
    expect(answers.filter(({ accepted }) => accepted)).toHaveLength(1);
  });

  it("reads the Discourse topics", async () => {
    const names = readdirSync(join(data, "data/formats/discourse"));
    const answers = (await Promise.all(names.map((name) => answersIn(`formats/discourse/${name}`)))).flat();
    expect(answers).toHaveLength(34);
    expect(answers.filter(({ accepted }) => accepted)).toHaveLength(3);
  });

  it.each([
    ["ripgrep-FAQ.md", 27],
    ["typescript-FAQ.md", 54],
  ])("%s has %i questions, and no table of contents", async (name, count) => {
    const threads = await read(`formats/faq/${name}`);
    expect(threads.filter(({ section }) => !section)).toHaveLength(count);
    expect(threads.filter(({ answers }) => /^\s*[-*] \[.*\?\]\(#.*\)$/m.test(answers[0].body))).toEqual([]);
  });

  it("leaves hardly any HTML in Markdown that mixes it in", async () => {
    const answers = await answersIn("threads/many-topics.jsonl.gz");
    const prose = answers.map(({ body }) => toMarkdown(body, "markdown").replace(/```[^]*?```|`.*?`/g, ""));
    expect(prose.filter((text) => /<\/(a|li|p|strong|em|blockquote)>/.test(text)).length).toBeLessThan(
      answers.length / 500,
    );
  });
});

describe.runIf(data)("small files of each kind", () => {
  const COUNTS = [
    [/^faq-same-size/, 11],
    [/^(control|accordion|mkdocs|details-plus|button-microdata)/, 10],
    [/^faq\.rst/, 4],
    [/^(slack|discord|reddit|list|reply)/, 1],
    [/^(chat-threads|mcp|openai|docs\.zip)/, undefined],
    [/./, 3],
  ];
  const countOf = (name) => COUNTS.find(([pattern]) => pattern.test(name))[1];

  it("each gives its questions, with one answer each and no warning", async () => {
    for (const name of readdirSync(join(data, "cases")).filter(countOf)) {
      const { threads, warnings } = await readDocument(await fileOnDisk(join(data, "cases", name), name));
      const answers = threads.filter(({ section }) => !section).map(({ answers }) => answers.length);
      expect([name, answers, warnings]).toEqual([name, Array(countOf(name)).fill(1), []]);
    }
  });
});
