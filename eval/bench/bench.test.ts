import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { folderWith, HAS_HNSW, samplesStore, thread } from "../../testing/workspace.ts";
import { plotQuality, plotScale } from "./plot.ts";
import { measure } from "./processes.ts";
import { measureRecall } from "./recall.ts";
import { sampleThreads } from "./scale-bench.ts";
import { readFacts } from "./stored.ts";

describe("measure", () => {
  it.skipIf(process.platform === "win32")("counts the memory of a child's child", async () => {
    const hold = "globalThis.held = Buffer.alloc(2e8, 1); setTimeout(() => {}, 1000)";
    const { peakMb } = await measure([
      ["-e", `child_process.execFileSync(process.execPath, ["-e", ${JSON.stringify(hold)}])`],
    ]);
    expect(peakMb).toBeGreaterThan(200);
    expect(peakMb).toBeLessThan(400);
  });

  it("gives no time for a process that failed", async () => {
    await expect(measure([["-e", "console.error('No room.'); process.exit(3)"]])).rejects.toThrow(
      /status 3. No room/,
    );
  });
});

it("a fraction is taken evenly from all files", async () => {
  const file = (from) => Array.from({ length: 6 }, (_, i) => thread(`t${from + i}`, "Why?", "", "So."));
  const ids = [];
  for await (const { id } of sampleThreads([folderWith({ "a.jsonl": file(0), "b.jsonl": file(6) })], 0.25))
    ids.push(id);
  expect(ids).toEqual(["t0", "t4", "t8"]);
});

it.runIf(HAS_HNSW)("recall is measured without changing the store", async () => {
  const data = samplesStore();
  const facts = await readFacts(data);
  const before = readFileSync(join(data, "quoth.sqlite"));
  const recall = await measureRecall({ ...facts, queries: facts.queries.slice(0, 5) }, folderWith());
  expect(recall).toEqual({ whole: 1, filtered: 1, edited: 1 });
  expect(readFileSync(join(data, "quoth.sqlite")).equals(before)).toBe(true);
});

it("the plot draws what was measured, and nothing else", () => {
  const svg = plotScale([
    { answers: 1000 },
    { answers: 10, ingest: { seconds: 2 } },
    { answers: 100, ingest: { seconds: 20 } },
  ]);
  expect(svg.match(/<circle/g)).toHaveLength(2);
  expect(svg).not.toMatch(/NaN|Infinity|Orama/);
});

it("the plot of quality leaves out a recipe that was timed and not scored", () => {
  const moments = [2, 20].map((seconds) => ({ name: "a stage", seconds, ndcgAt10: seconds / 40 }));
  const svg = plotQuality(moments, { name: "finished", seconds: 80 });
  expect(svg.match(/<circle/g)).toHaveLength(2);
  expect(svg).not.toMatch(/NaN|Infinity|undefined|stock/);
});
