import { existsSync, realpathSync } from "node:fs";
import { type Assistant, createAssistant } from "../answer/assistant.ts";
import { DEFAULT_CAUTION } from "../answer/reading/verdict.ts";
import { checkCaution } from "../answer/limits.ts";
import { type Reporter, silentReporter } from "../core/progress.ts";
import { createIndexer, type Indexer } from "../ingest/pipeline/indexer.ts";
import type { Store } from "../index/store/store.ts";
import {
  createSwitchableEmbedder,
  type SwitchableEmbedder,
} from "../models/embedding/switchable-embedder.ts";
import { modelIdentity } from "../models/model-files.ts";
import { bareModel } from "../models/model-names.ts";
import type { Reader } from "../models/reader/reader.ts";
import { createRanker, type Ranker } from "../search/ranker.ts";
import { choosingModel, followingModel, modelFor, wrongModel } from "./model-choice.ts";
import { openWriter, type WriterSettings } from "./open-writer.ts";
import { openStore, type StoreSettings } from "./stores.ts";

/** Plain data, so that another process can open the same Quoth. */
export interface Settings extends StoreSettings, WriterSettings {
  /** The embedding model. If not given, the store's, or for a new store one that suits its language. */
  model?: string;
  /** The folder that models are cached in. */
  models?: string;
  threads?: number;
  /** From 0 to 1. More of it refuses more, and is sure less often. */
  caution?: number;
}

export interface Engine {
  store: Store;
  embedder: SwitchableEmbedder;
  reader: Reader;
  indexer: Indexer;
  ranker: Ranker;
  caution: number;
  assistant: Assistant;
  /** The same assistant with no language model. */
  quoter: Assistant;
  close(): Promise<void>;
}

/** A server ingests in another process. */
export interface ServerSide extends Pick<Indexer, "hasten"> {
  /** It has yet to ingest all that it was given. */
  isStarting(): boolean;
}

/** Builds the object graph. With `anyModel`, a store made with another model is opened too, to be re-embedded. */
export async function assemble(
  settings: Settings,
  options: { reporter?: Reporter; anyModel?: boolean; server?: ServerSide } = {},
): Promise<Engine> {
  const { reporter = silentReporter, anyModel = false, server } = options;
  const caution = checkCaution(settings.caution ?? DEFAULT_CAUTION);
  const askedModel = settings.model === undefined ? undefined : modelIdentity(bareModel(settings.model));
  const store = await openStore(settings, reporter);
  try {
    const { models } = await store.totals();
    const model = modelFor(askedModel, anyModel ? [] : models);
    if (models[0] && !models.includes(model) && !anyModel) throw wrongModel(models[0], model);

    const embedder = createSwitchableEmbedder({
      model,
      models: settings.models,
      threads: settings.threads,
      serves: server !== undefined,
      reporter,
    });
    const exclude = existsSync(settings.data) ? [realpathSync.native(settings.data)] : [];
    const choosing = { store, embedder, reporter, isAsked: askedModel !== undefined };
    const indexer = choosingModel(createIndexer({ store, embedder, reporter, exclude }), choosing, exclude);
    // Only a hint, which the ingest does not need in order to finish.
    const onTouch = (threadIds: string[]): void => void (server ?? indexer).hasten(threadIds).catch(() => {});
    const ranker = followingModel(createRanker({ store, embedder, onTouch }), choosing);
    const isIngesting = async (): Promise<boolean> =>
      server?.isStarting() || (await store.backlog()).documents > 0;
    const writer = await openWriter(settings, embedder, reporter);
    const planning = { store, embedder, reader: embedder, ranker, caution };
    return {
      ...planning,
      indexer,
      assistant: createAssistant({ ...planning, isIngesting, writer }),
      quoter: createAssistant(planning),
      async close() {
        writer?.close();
        embedder.close();
        await store.close();
      },
    };
  } catch (error) {
    await store.close();
    throw error;
  }
}
