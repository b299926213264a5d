import fc from "fast-check";
import { expect, test } from "vitest";
import { PASSAGE_TOKENS } from "../models/recipe.ts";
import { LocalEmbeddings } from "../models/embedding/local-embeddings.ts";
import { splitPassages } from "./passages.ts";

const countTokens = await new LocalEmbeddings().tokenCounter();
const textsOf = (markdown) => splitPassages(markdown, countTokens, 256).map(({ text }) => text);
const squeeze = (text) => text.replace(/\s/g, "");

function expectWholeAndWithinLimit(passages, text) {
  expect(squeeze(passages.join(""))).toBe(squeeze(text));
  for (const passage of passages) {
    expect(countTokens(passage) + 2).toBeLessThanOrEqual(PASSAGE_TOKENS);
    expect(passage.isWellFormed()).toBe(true);
  }
}

test("cuts long prose between sentences, into passages of like length", () => {
  const text = Array.from({ length: 45 }, (_, i) => `Step ${i} releases the buffer.`).join(" ");
  const passages = textsOf(text);
  expectWholeAndWithinLimit(passages, text);
  expect(passages).toHaveLength(2);
  for (const passage of passages) expect(passage).toMatch(/^Step [^]{400,}buffer\.$/);
});

test("covers all of an answer that is one long code block", () => {
  const code = Array.from({ length: 300 }, (_, i) => `register_handler(${i}, on_event_${i});`).join("\n");
  expectWholeAndWithinLimit(textsOf(`\`\`\`c\n${code}\n\`\`\``), code);
});

test("the model reads prose and a code block's first lines as written, and each later word once", () => {
  const head = ["def load(path):", "with open(path) as f:", "rows = f.read()[::-1]"];
  const code = [...head, "size = len(rows);", "}", "return {rows: size, größe: size}"].join("\n");
  const [{ gist }] = splitPassages(
    `Use this, or not.\n\n\`\`\`\n${code}\n\`\`\`\n\nThe rows, the rows!`,
    countTokens,
    256,
  );
  expect(gist.split("\n")).toEqual([
    "Use this, or not.",
    ...head,
    "size len rows",
    "return größe",
    "The rows, the rows!",
  ]);
});

test("a passage of nothing but punctuation is read as it is", () => {
  const passages = splitPassages(`\`\`\`\n${"+--+--+\n".repeat(200)}\`\`\``, countTokens, 256);
  expect(passages.length).toBeGreaterThan(2);
  expect(passages.at(-1).gist).toBe(passages.at(-1).text);
});

test("keeps 3,000 emoji in a row well-formed", () => {
  const text = `x${"😀".repeat(3000)}`;
  expectWholeAndWithinLimit(textsOf(text), text);
});

test.each([..."a.[`(!*_ \n"])("gets through a long run of %j", (character) => {
  const text = `start ${character.repeat(60_000)} end`;
  const passages = textsOf(text);
  expect([passages[0].slice(0, 5), passages.at(-1).slice(-3)]).toEqual(["start", "end"]);
});

test("leaves no word out and no passage too long", () => {
  const words = fc.constantFrom(
    "free",
    "std::vector<int>",
    "Déjà.",
    "指针",
    "😀",
    "x".repeat(150),
    "then.\n\nAnd",
  );
  fc.assert(
    fc.property(fc.array(words, { maxLength: 400, size: "max" }), (parts) => {
      expectWholeAndWithinLimit(textsOf(parts.join(" ")), parts.join(" "));
    }),
    { seed: 2, numRuns: 25 },
  );
});
