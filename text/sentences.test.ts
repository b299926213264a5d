import fc from "fast-check";
import { expect, test } from "vitest";
import { splitSentences } from "./sentences.ts";

test.each([
  ["Free it once. Never twice!", ["Free it once.", "Never twice!"]],
  ["Use a guard, e.g. a lock. Then retry.", ["Use a guard, e.g. a lock.", "Then retry."]],
  ["Write `a ? b : c. d` there. Done.", ["Write `a ? b : c. d` there.", "Done."]],
  ["Pick x ? y : z in C. Version 1.2 differs.", ["Pick x ? y : z in C.", "Version 1.2 differs."]],
  ["See [Ch. 3](https://example.com/a.b). It helps.", ["See [Ch. 3](https://example.com/a.b).", "It helps."]],
  ["A line that was\nwrapped by hand. Next.", ["A line that was\nwrapped by hand.", "Next."]],
  ["Two steps:\nOpen it.\nClose it.", ["Two steps:", "Open it.", "Close it."]],
  ["他说：「好了。」然后重启。", ["他说：「好了。」", "然后重启。"]],
  ["هل يعمل؟ نعم.", ["هل يعمل؟", "نعم."]],
  ["इसे बंद करें। फिर खोलें।", ["इसे बंद करें।", "फिर खोलें।"]],
])("cuts %j", (prose, sentences) => {
  expect(splitSentences(prose)).toEqual(sentences);
});

test("loses no text and changes none", () => {
  const pieces = fc.constantFrom("word", "Word", ".", "?", " ", "\n", "`", "e.g.", "[a](b)", "😀", ":");
  fc.assert(
    fc.property(fc.array(pieces, { maxLength: 60 }), (parts) => {
      const prose = parts.join("");
      const sentences = splitSentences(prose);
      expect(sentences.join("").replace(/\s/g, "")).toBe(prose.replace(/\s/g, ""));
      for (const sentence of sentences) expect(prose).toContain(sentence);
    }),
    { seed: 1, numRuns: 300 },
  );
});
