import fc from "fast-check";
import { expect, test } from "vitest";
import { PASSAGE_TOKENS } from "../models/recipe.ts";
import { LocalEmbeddings } from "../models/embedding/local-embeddings.ts";
import { splitPassages } from "./passages.ts";

const countTokens = await new LocalEmbeddings().tokenCounter();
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
  const passages = splitPassages(text, countTokens);
  expectWholeAndWithinLimit(passages, text);
  expect(passages).toHaveLength(2);
  for (const passage of passages) expect(passage).toMatch(/^Step [^]{400,}buffer\.$/);
});

test("embeds all of an answer that is one long code block", () => {
  const code = Array.from({ length: 300 }, (_, i) => `register_handler(${i}, on_event_${i});`).join("\n");
  expectWholeAndWithinLimit(splitPassages(`\`\`\`c\n${code}\n\`\`\``, countTokens), code);
});

test("keeps 3,000 emoji in a row well-formed", () => {
  const text = `x${"😀".repeat(3000)}`;
  expectWholeAndWithinLimit(splitPassages(text, countTokens), text);
});

test.each([..."a.[`(!*_ \n"])("gets through a long run of %j", (character) => {
  const text = `start ${character.repeat(60_000)} end`;
  const passages = splitPassages(text, countTokens);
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
      expectWholeAndWithinLimit(splitPassages(parts.join(" "), countTokens), parts.join(" "));
    }),
    { seed: 2, numRuns: 25 },
  );
});
