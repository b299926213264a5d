// Embeds the example phrasings of requests with the fast model. Usage: tsx training/phrasings.ts
import { writeFileSync } from "node:fs";
import { embedPhrasing, EXAMPLES, VECTORS_FILE, vectorsKey } from "../answer/conversation/likeness.ts";
import { LocalEmbeddings } from "../models/embedding/local-embeddings.ts";
import { weightsPath, writeWeights } from "../models/weights.ts";

const embedder = new LocalEmbeddings({});
const bytes: number[] = [];
for (const { text } of EXAMPLES) {
  const vector = await embedPhrasing(embedder, text);
  const largest = Math.max(...vector.map(Math.abs));
  bytes.push(...vector.map((value) => Math.round((127 * value) / largest)));
}
embedder.close();
writeFileSync(weightsPath(VECTORS_FILE), Int8Array.from(bytes));
writeWeights("phrasings", `training/phrasings.ts, from ${EXAMPLES.length} model-written phrasings`, {
  key: vectorsKey(embedder.model),
});
