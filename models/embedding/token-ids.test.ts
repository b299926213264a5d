import fc from "fast-check";
import { expect, test } from "vitest";
import { silentReporter } from "../../core/progress.ts";
import { defaultModelCache, ensureModelFiles } from "../model-files.ts";
import { FAST_MODEL } from "../model-names.ts";
import { loadTokenizer } from "./encoder.ts";
import { tokenIdsOf } from "./token-ids.ts";

test("remembered words give the tokenizer's own tokens", async () => {
  const tokenizer = await loadTokenizer(
    await ensureModelFiles(FAST_MODEL, defaultModelCache(), silentReporter),
  );
  const piece = fc.oneof(
    fc.constantFrom(
      " ",
      "\n",
      "\t",
      "\r",
      "\u00a0",
      "\u0301",
      "ΟΔΟΣ",
      "std::map",
      "[SEP]",
      "漢字",
      "x".repeat(120),
    ),
    fc.string({ unit: "grapheme", maxLength: 6 }),
    fc.lorem({ maxCount: 3 }),
  );
  fc.assert(
    fc.property(fc.array(piece), (pieces) => {
      const text = pieces.join("");
      expect(tokenIdsOf(tokenizer)(text)).toEqual(tokenizer.encode(text).slice(1, -1));
    }),
    { seed: 7, numRuns: 500 },
  );
});
