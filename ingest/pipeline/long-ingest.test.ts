import { afterEach, expect, test, vi } from "vitest";
import { FAST_MODEL, STRONG_MODEL } from "../../models/model-names.ts";
import { warnIfLong } from "./long-ingest.ts";

afterEach(() => vi.useRealTimers());

test.each([
  [
    STRONG_MODEL,
    13_000_000,
    [expect.stringMatching(/about 63 minutes.*--model Xenova\/all-MiniLM-L6-v2 is faster/)],
  ],
  [FAST_MODEL, 13_000_000, [expect.stringMatching(/about 63 minutes\. You can ask meanwhile\.$/)]],
  [STRONG_MODEL, 5_000_000, []],
])("on a slow machine, %s and %d terms give the warnings %j", async (model, terms, expected) => {
  vi.useFakeTimers({ toFake: ["performance"] });
  const embedder = { model, embedDocuments: async () => vi.advanceTimersByTime(1000) };
  const warnings = [];
  await warnIfLong(
    { store: { backlog: async () => ({ terms }) }, embedder },
    { warn: (line) => warnings.push(line) },
  );
  expect(warnings).toEqual(expected);
});
