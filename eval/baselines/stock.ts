import { HNSWLib } from "@langchain/community/vectorstores/hnswlib";
import { digest } from "../../core/digest.ts";
import { QuothError } from "../../core/errors.ts";
import type { Reporter } from "../../core/progress.ts";
import { openSqliteStore } from "../../index/store/sqlite/sqlite-store.ts";
import { loadHnswLibrary } from "../../index/store/sqlite/vector-graph.ts";
import type { Embedder } from "../../models/embedding/embedder.ts";
import type { Unit } from "./chunks.ts";

const CHUNKS_PER_SAVE = 128;

export interface StockOptions {
  embedder: Embedder;
  /** Where the chunks' vectors are kept for the next run. */
  cacheFolder: string;
  reporter: Reporter;
}

async function embedOnce(
  texts: string[],
  { embedder, cacheFolder, reporter }: StockOptions,
): Promise<number[][]> {
  const cache = await openSqliteStore({ folder: cacheFolder, warn: reporter.warn });
  try {
    const keys = texts.map((text) => digest(32, embedder.model, text));
    const vectors = await cache.vectors(keys);
    const missing = [...new Map(keys.map((key, i) => [key, texts[i] as string]))].filter(
      ([key]) => !vectors.has(key),
    );
    for (let done = 0; done < missing.length;) {
      const share = missing.slice(done, (done += CHUNKS_PER_SAVE));
      const made = await embedder.embedDocuments(share.map(([, text]) => text));
      const saved = new Map(share.map(([key], i) => [key, new Float32Array(made[i] as number[])]));
      await cache.saveVectors(saved);
      for (const [key, vector] of saved) vectors.set(key, vector);
      reporter.progress({
        task: "ingest",
        done,
        total: missing.length,
        subject: "the stock recipe's chunks",
      });
    }
    return keys.map((key) => Array.from(vectors.get(key) ?? []));
  } finally {
    await cache.close();
  }
}

/** LangChain's `HNSWLib` as it comes, over the chunks. It gives the nearest chunks, best first. */
export async function createStock(
  units: Unit[],
  options: StockOptions,
): Promise<(query: string, count: number) => Promise<{ unit: Unit; text: string }[]>> {
  if (!(await loadHnswLibrary())) {
    throw new QuothError(
      "unavailable",
      "The stock baseline needs hnswlib-node, which is not installed. Install a C++ compiler and reinstall Quoth.",
    );
  }
  const chunks = units.flatMap(({ chunks }, unit) =>
    chunks.map((pageContent) => ({ pageContent, metadata: { unit } })),
  );
  const index = new HNSWLib(options.embedder, { space: "cosine" });
  await index.addVectors(
    await embedOnce(
      chunks.map(({ pageContent }) => pageContent),
      options,
    ),
    chunks,
  );
  return async (query, count) => {
    const found =
      query && chunks.length > 0 ? await index.similaritySearch(query, Math.min(count, chunks.length)) : [];
    return found.map(({ metadata, pageContent }) => ({
      unit: units[metadata.unit as number] as Unit,
      text: pageContent,
    }));
  };
}
