import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { dot, meanDirection } from "../../core/vectors.ts";
import { folderWith, write } from "../../testing/workspace.ts";
import { LocalEmbeddings } from "../embedding/local-embeddings.ts";
import { recordedName, STRONG_MODEL } from "../model-names.ts";
import { weightsPath } from "../weights.ts";
import { filledGraph } from "./fill-graph.ts";
import original from "./fixtures/granite-vectors.json" with { type: "json" };

const embedder = new LocalEmbeddings({ model: recordedName(STRONG_MODEL), threads: 1 });

// The last text is longer than a local layer can see.
test.each(original.texts)(
  "the filled graph gives the original model's vector: %#",
  async ({ text, vector }) => {
    const expected = meanDirection([Float32Array.from(vector.split(" "), Number)]);
    expect(dot(new Float32Array(await embedder.embedQuery(text)), expected)).toBeGreaterThan(0.997);
  },
);

test("a text of any length fits the graph", async () => {
  expect(await embedder.embedQuery("one more line\n".repeat(2000))).toHaveLength(384);
});

test("a matrix is stored with a scale for each row, also a row of zeros", async () => {
  const header = Buffer.from(JSON.stringify({ m: { dtype: "F32", shape: [2, 2], data_offsets: [0, 16] } }));
  const length = Buffer.alloc(8);
  length.writeUInt32LE(header.length);
  const file = join(folderWith(), "model.safetensors");
  write(file, Buffer.concat([length, header, Buffer.from(Float32Array.of(0, 0, -126, 40).buffer)]));
  const chunks = [];
  for await (const chunk of filledGraph(weightsPath("granite.graph"), file)) chunks.push(chunk);
  const added = Buffer.concat(chunks).subarray(readFileSync(weightsPath("granite.graph")).length);
  expect(added.includes(Buffer.from(Int8Array.of(0, 0, -63, 20).buffer))).toBe(true);
  expect(added.subarray(-8)).toEqual(Buffer.from(Float32Array.of(0, 2).buffer));
});
