import { gzipSync } from "node:zlib";
import fc from "fast-check";
import iconv from "iconv-lite";
import { describe, expect, it } from "vitest";
import { QuothError } from "../../core/errors.ts";
import { fileInMemory } from "../files/document-file.ts";
import { toMarkdown } from "../markup/to-markdown.ts";
import { toThread } from "./json/thread-record.ts";
import { EVERY_FORMAT } from "./testing/every-format.ts";
import { failureOf, readDocument, readFile, threadsOf } from "./testing/read-file.ts";

const TITLE = "Opening the café";
const BODY = 'Call open_door(keys[1]) if 2 < 3 & say "voilà", then wait.';
const PNG = Buffer.from("89504e470d0a1a0a0000000d49484452000000010000000108060000001f15c489", "hex");

describe.each(EVERY_FORMAT)("the contract of a reader: %s", (name, format, save) => {
  const content = save(TITLE, BODY);
  const bytes = Buffer.from(content);

  it("gives the title and the answer's words as they were written", async () => {
    const result = await readFile(name, content);
    const answers = result.threads.map((thread) =>
      thread.answers.map(({ body }) => toMarkdown(body, thread.format)),
    );
    expect(result).toMatchObject({ format, warnings: [], threads: [{ title: TITLE }] });
    expect(answers).toEqual([[BODY]]);
  });

  it("gives threads that a threads file holds unchanged", async () => {
    const threads = await threadsOf(name, content);
    expect(threads.map((thread) => toThread(JSON.parse(JSON.stringify(thread)), { source: name }))).toEqual(
      threads,
    );
  });

  it("reads alike in capitals, gzipped, and a byte at a time", async () => {
    const threads = await threadsOf(name, content);
    const trickle = {
      ...fileInMemory(name, bytes),
      chunks: () => [...bytes].map((byte) => Uint8Array.of(byte)),
    };
    expect(await threadsOf(`año 2/${name.toUpperCase()}`, content)).toEqual(threads);
    expect(await threadsOf(`${name}.gz`, gzipSync(bytes))).toEqual(threads);
    expect((await readDocument(trickle)).threads).toEqual(threads);
  });

  it.runIf(typeof content === "string")("reads alike in any encoding, with any line ends", async () => {
    const threads = await threadsOf(name, content);
    const savings = [
      ...["utf-8", "utf-16le", "utf-16be"].map((encoding) =>
        iconv.encode(content, encoding, { addBOM: true }),
      ),
      ...["utf-16le", "windows-1252"].map((encoding) => iconv.encode(content, encoding)),
      ...["\r\n", "\r"].map((lineEnd) => content.replaceAll("\n", lineEnd)),
    ];
    for (const saved of savings) expect(await threadsOf(name, saved)).toEqual(threads);
  });

  it("reads a cut or damaged file, or names it in one line", async () => {
    const damage = fc.tuple(fc.nat(bytes.length - 1), fc.option(fc.nat(255), { freq: 3 }));
    const property = fc.asyncProperty(damage, async ([at, byte]) => {
      const damaged = byte === null ? bytes.subarray(0, at) : Buffer.from(bytes).fill(byte, at, at + 1);
      const error = await readFile(name, damaged).then(
        () => undefined,
        (thrown) => thrown,
      );
      if (!error) return;
      expect(error).toBeInstanceOf(QuothError);
      expect(error.message).toContain(name);
      expect(error.message).not.toContain("\n");
    });
    await fc.assert(property, { seed: 7, numRuns: 25 });
  });

  // One quadratic step on these would run into the test's time limit.
  it.runIf(typeof content === "string" && format !== "text")(
    "gets through long runs of one character",
    async () => {
      for (const character of [" ", "`", "<", "["]) {
        const [thread] = await threadsOf(name, save(TITLE, `first ${character.repeat(100_000)} last`));
        expect(toMarkdown(thread.answers[0].body, thread.format)).toMatch(/^first/);
      }
    },
  );
});

describe("detectFormat", () => {
  const saved = (name) => EVERY_FORMAT.find(([other]) => other === name)[2](TITLE, BODY);

  it.each([
    ["export.txt", "threads.jsonl", "json"],
    ["export.jsonl", "threads.json", "json"],
    ["Unicode text.txt", "faq.tsv", "csv"],
    ["export.xls", "faq.tsv", "csv"],
    ["dump.bak", "Posts.xml", "dump"],
    ["index", "page.html", "html"],
    ["download", "manual.pdf", "pdf"],
    ["download", "manual.docx", "docx"],
    ["faq.csv", "faq.xlsx", "xlsx"],
    ["LICENSE-2.0", "notes.txt", "text"],
  ])("goes by content: %s that holds %s", async (name, content, format) => {
    expect(await readFile(name, saved(content))).toMatchObject({ format, threads: [{ title: TITLE }] });
  });

  it.each([
    ["logo.png", PNG, "a binary file"],
    ["logo.txt", PNG, "a binary file"],
    ["main.py", "print(1)\n", "a .py file"],
    ["deploy", "#!/bin/sh\nexit 0\n", "source code"],
    ["package.json", '{"name": "kettle"}', "JSON with no threads"],
    ["tsconfig.json", '{\n// strict\n"compilerOptions": {},\n}', "JSON with no threads"],
    ["sizes.json", "[1, 2]", "JSON with no threads"],
    ["questions.jsonl", '{"id": "1", "question": "Why?", "relevant": []}\n', "JSON Lines with no thread"],
    ["Users.xml", '<users><row Id="1"/></users>', "XML other than"],
    ["sales.csv", "month,total\nMay,3\n", "a table with no question and answer columns"],
    ["old.doc", Buffer.from("d0cf11e0a1b11ae10000000000", "hex"), "an old or locked Office file"],
  ])("passes over %s", async (name, content, kind) => {
    expect(await failureOf(name, content)).toContain(`unsupported_file: ${name} is ${kind}`);
  });

  it("takes binary data under a known name, or cut gzip data, for damage", async () => {
    expect(await failureOf("faq.jsonl", PNG)).toMatch(/^bad_file: .*binary/);
    expect(await failureOf("a.jsonl.gz", gzipSync(saved("threads.jsonl")).subarray(0, 40))).toMatch(
      /^bad_file: .*gzip/,
    );
  });

  it.each(["a.txt", "a.md", "a.csv", "a.json", "a.jsonl"])("finds no thread in an empty %s", async (name) => {
    expect(await threadsOf(name, "")).toEqual([]);
  });
});
