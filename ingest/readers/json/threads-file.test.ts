import { describe, expect, it } from "vitest";
import { fileInMemory } from "../../files/document-file.ts";
import { detectFormat } from "../formats.ts";
import { failureOf, threadsOf } from "../testing/read-file.ts";

const post = { body: "Descale it.", score: -2, accepted: true, author: "ann", url: "https://example.org/2" };
const details = { license: "CC BY-SA 4.0", page: 2, startLine: 3, endLine: 4, doubtful: true };
const thread = {
  ...{ id: "7", title: "Kettle", url: "https://example.org/7", tags: ["tea"], format: "text", section: true },
  question: { body: "Why so slow?", author: "bo" },
  answers: [{ ...post, ...details }],
};
const line = JSON.stringify(thread);

describe("a threads file", () => {
  it.each([
    ["a.jsonl", `${line}\n\n\ufeff${line}`],
    ["a.json", `${line}\n${line}\n`],
    ["a.json", [thread, thread]],
    ["a.json", { threads: [thread, thread] }],
  ])("keeps every field: %s %#", async (name, content) => {
    expect(await threadsOf(name, content)).toEqual([thread, thread]);
  });

  it("takes what people write by hand", async () => {
    const records = [
      { id: 12, title: null, tags: "a, b", question: { body: "Q", author: null }, extra: 1 },
      { question: "Q", answer: "A" },
      { question: "Q", answers: ["A", { body: "B", score: "3", accepted: 1 }] },
    ];
    expect(await threadsOf("a.json", records)).toEqual([
      { id: "12", tags: ["a", "b"], question: { body: "Q" }, answers: [] },
      { question: { body: "Q" }, answers: [{ body: "A" }] },
      { question: { body: "Q" }, answers: [{ body: "A" }, { body: "B", score: 3, accepted: true }] },
    ]);
  });

  it.each([
    ["a.jsonl", `${line}\n\n{"question": \n`, "line 3: the JSON is cut short"],
    ["a.jsonl", `${line}\n{"answers": []}`, 'line 2: "question" is missing'],
    ["a.jsonl", `${line}\n{"question": "Q", "answers": [{"body": 3}]}`, 'line 2: "answers.0.body" is wrong'],
    ["a.jsonl", `{"title": "Kettle"}\n${line}`, "line 1: it is no thread"],
    ["a.jsonl", `${line}\n42`, "line 2: it is no thread"],
    ["a.json", `[\n${line},\n{"question": oops}\n]`, "line 3: the JSON is broken at column 14"],
    ["a.json", `[${line}, null]`, "thread 2: it is wrong"],
  ])("names the flaw: %s %#", async (name, content, problem) => {
    expect(await failureOf(name, content)).toContain(`bad_file: Cannot read ${name}, ${problem}`);
  });

  it("refuses deep nesting, but not brackets in a text", async () => {
    const deep = `{"question": "Q", "answers": ${"[".repeat(100_000)}`;
    expect(await failureOf("a.jsonl", `${line}\n${deep}`)).toMatch(/^too_large: .*line 2: .*100 levels/);
    expect(await threadsOf("a.jsonl", { question: `"${"[".repeat(500)}`, answers: [] })).toHaveLength(1);
  });

  it("refuses a line that never ends", async () => {
    expect(await failureOf("a.jsonl", `${line}\n${"x".repeat(17 * 2 ** 20)}`)).toMatch(
      /^too_large: .*line 2: .*16 MB/,
    );
  });

  it("yields a thread before it has parsed the next", async () => {
    const file = fileInMemory("a.jsonl", Buffer.from(`${line}\nbroken`));
    const options = { warn() {} };
    const threads = (await detectFormat(file, options)).read(file, options)[Symbol.asyncIterator]();
    expect((await threads.next()).value).toEqual(thread);
    await expect(threads.next()).rejects.toThrow("line 2");
  });
});
