import { writeFile } from "node:fs/promises";
import { availableParallelism } from "node:os";
import { join } from "node:path";

import { packagePath } from "../../core/package-path.ts";
import { passagesOf } from "../../ingest/pipeline/thread-passages.ts";
import type { TokenCounter } from "../../models/embedding/embedder.ts";
import { counterOf, loadTokenizer } from "../../models/embedding/encoder.ts";
import type { ModelFiles } from "../../models/model-files.ts";
import { allThreads } from "../stored-documents.ts";
import { type Cost, measure } from "./processes.ts";
import { type StoreFacts, withLocalStore } from "./stored.ts";

/** A store keeps no passage's text, so its threads are cut again. */
async function storedPassages(
  { data, model }: StoreFacts,
  { recipe }: ModelFiles,
  countTokens: TokenCounter,
): Promise<string[]> {
  const cutter = {
    model,
    passageTokens: async () => recipe.passageTokens,
    tokenCounter: async () => countTokens,
  };
  const passages = new Set<string>();
  await withLocalStore(data, async (store) => {
    for await (const { thread } of allThreads(store))
      for (const { text } of await passagesOf(cutter, thread, "whole")) passages.add(text);
  });
  return [...passages];
}

/** Embeds the passages that Quoth embedded, in one process on each core, and does nothing else. */
export async function measureBareRuntime(
  facts: StoreFacts,
  files: ModelFiles,
  scratch: string,
): Promise<Cost & { passages: number; tokens: number }> {
  const tokenizer = await loadTokenizer(files);
  const passages = (await storedPassages(facts, files, counterOf(tokenizer))).map((text) =>
    tokenizer.encode(text),
  );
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
