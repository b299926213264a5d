import { existsSync, realpathSync } from "node:fs";
import { type Assistant, createAssistant } from "../answer/assistant.ts";
import { DEFAULT_CAUTION } from "../answer/judging/judge.ts";
import { checkCaution } from "../answer/limits.ts";
import { type Reporter, silentReporter } from "../core/progress.ts";
import { createIndexer, type Indexer } from "../index/documents/indexer.ts";
import type { Store } from "../index/store/store.ts";
import type { Embedder } from "../models/embedding/embedder.ts";
import { LocalEmbeddings } from "../models/embedding/local-embeddings.ts";
import { DEFAULT_MODEL, modelIdentity } from "../models/model-files.ts";
import { createRanker, type Ranker, wrongModel } from "../search/ranker.ts";
import { openWriter, type WriterSettings } from "./open-writer.ts";
import { openStore, type StoreSettings } from "./stores.ts";

/** Plain data, so that another process can open the same Quoth. */
export interface Settings extends StoreSettings, WriterSettings {
  /** The embedding model. If not given, the one that the store was made with. */
  model?: string;
  /** The folder that models are cached in. */
  models?: string;
  threads?: number;
  /** From 0 to 1. More of it refuses more, and is sure less often. */
  caution?: number;
}

export interface Engine {
  store: Store;
  embedder: Embedder;
  indexer: Indexer;
  ranker: Ranker;
  caution: number;
  assistant: Assistant;
  /** The same assistant with no language model. */
  quoter: Assistant;
  close(): Promise<void>;
}

/** Builds the object graph. With `anyModel`, a store made with another model is opened too, to be re-embedded. */
export async function assemble(
  settings: Settings,
  options: { reporter?: Reporter; anyModel?: boolean } = {},
): Promise<Engine> {
  const { reporter = silentReporter, anyModel = false } = options;
  const caution = checkCaution(settings.caution ?? DEFAULT_CAUTION);
  const askedModel = settings.model === undefined ? undefined : modelIdentity(settings.model);
  const store = await openStore(settings, reporter);
  try {
    const { models } = await store.totals();
    const model = askedModel ?? models[0] ?? DEFAULT_MODEL;
    const other = models.find((made) => made !== model);
    if (other && !anyModel) throw wrongModel(other, model);

    const embedder = new LocalEmbeddings({
      model,
      models: settings.models,
      threads: settings.threads,
      reporter,
    });
    const ranker = createRanker({ store, embedder });
    const exclude = existsSync(settings.data) ? [realpathSync.native(settings.data)] : [];
    return {
      store,
      embedder,
      ranker,
      caution,
      indexer: createIndexer({ store, embedder, reporter, exclude }),
      assistant: createAssistant({
        store,
        embedder,
        ranker,
        caution,
        writer: await openWriter(settings, embedder, reporter),
      }),
      quoter: createAssistant({ store, embedder, ranker, caution }),
      async close() {
        embedder.close();
        await store.close();
      },
    };
  } catch (error) {
    await store.close();
    throw error;
  }
}
