import { writeFile } from "node:fs/promises";
import { availableParallelism } from "node:os";
import { join } from "node:path";

import { packagePath } from "../../core/package-path.ts";
import { indexThreads } from "../../index/documents/index-threads.ts";
import type { Embedder } from "../../models/embedding/embedder.ts";
import { counterOf, loadTokenizer } from "../../models/embedding/encoder.ts";
import type { ModelFiles } from "../../models/model-files.ts";
import { allThreads } from "../stored-documents.ts";
import { type Cost, measure } from "./processes.ts";
import { type StoreFacts, withLocalStore } from "./stored.ts";

/** A store keeps no passage's text, so its threads are indexed again, with an embedder that only takes note. */
async function passagesOf(
  { data, model }: StoreFacts,
  files: ModelFiles,
  scratch: string,
): Promise<string[]> {
  const passages: string[] = [];
  const countTokens = counterOf(await loadTokenizer(files));
  const embedder: Embedder = {
    model,
    tokenCounter: async () => countTokens,
    embedQuery: async () => [0],
    embedDocuments: async (texts) => texts.map((text) => [passages.push(text)]),
  };
  await withLocalStore(data, (ingested) =>
    withLocalStore(join(scratch, "passages"), async (store) => {
      for await (const { thread } of allThreads(ingested)) {
        await indexThreads({ store, embedder }, [{ thread, contentHash: "" }]);
      }
    }),
  );
  return passages;
}

/** Embeds the passages that Quoth embedded, in one process on each core, and does nothing else. */
export async function measureBareRuntime(
  facts: StoreFacts,
  files: ModelFiles,
  scratch: string,
): Promise<Cost & { passages: number; tokens: number }> {
  const tokenizer = await loadTokenizer(files);
  const passages = (await passagesOf(facts, files, scratch)).map((text) => tokenizer.encode(text));
  // Dealt out by length, so that every core has the same work.
  passages.sort((a, b) => b.length - a.length);
  const cores = availableParallelism();
  const commands: string[][] = [];
  for (let core = 0; core < cores; core++) {
    const share = join(scratch, `tokens-${core}.json`);
    await writeFile(share, JSON.stringify(passages.filter((_, i) => i % cores === core)));
    commands.push([packagePath("eval", "bench", "peers", "bare-onnx.js"), files.weights, share]);
  }
  const tokens = passages.reduce((sum, { length }) => sum + length, 0);
  return { ...(await measure(commands)), passages: passages.length, tokens };
}
