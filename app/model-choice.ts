import { messageOf } from "../core/errors.ts";
import { type LanguageShare, languageName, mainOtherLanguage } from "../core/language.ts";
import type { Reporter } from "../core/progress.ts";
import { splitPaths } from "../index/documents/fetch-options.ts";
import type { Indexer } from "../index/documents/indexer.ts";
import { languagesOf, mismatchOf } from "../index/documents/languages.ts";
import type { Store } from "../index/store/store.ts";
import { languagesOfFiles, someFilesOf } from "../ingest/file-languages.ts";
import { type DocumentFile, fileInMemory } from "../ingest/files/document-file.ts";
import type { SwitchableEmbedder } from "../models/embedding/switchable-embedder.ts";
import { DEFAULT_MODEL } from "../models/model-files.ts";
import { asTrained, bareModel, MULTILINGUAL_MODEL } from "../models/model-names.ts";
import type { Ranker } from "../search/ranker.ts";

interface Choosing {
  store: Store;
  embedder: SwitchableEmbedder;
  reporter: Reporter;
  /** The user named the model. */
  isAsked: boolean;
}

/** The name to record. A store's model is run as it was when the store was made. */
export function modelFor(asked: string | undefined, [stored]: string[]): string {
  if (stored !== undefined && (asked === undefined || asked === bareModel(stored))) return stored;
  return asked === undefined || asked === DEFAULT_MODEL ? DEFAULT_MODEL : asTrained(asked);
}

/** Takes the model that another process has given the store. False if it has none, or is being re-embedded. */
async function followStore({ store, embedder, isAsked }: Choosing): Promise<boolean> {
  const { models } = await store.totals();
  if (models.length === 1) embedder.use(modelFor(isAsked ? bareModel(embedder.model) : undefined, models));
  return models.length > 0;
}

async function chooseFor(shares: LanguageShare[], { embedder, reporter }: Choosing): Promise<void> {
  const language = mainOtherLanguage(shares);
  if (!language) return embedder.use(DEFAULT_MODEL);
  reporter.warn(
    `These documents are mostly in ${languageName(language)}, so Quoth uses the model ${MULTILINGUAL_MODEL}. It is a download of about 130 MB, once. --model names another.`,
  );
  embedder.use(asTrained(MULTILINGUAL_MODEL));
  await embedder.scale().catch((error: unknown) => {
    reporter.warn(`${messageOf(error)} Quoth goes on with ${DEFAULT_MODEL}.`);
    embedder.use(DEFAULT_MODEL);
  });
}

/** Settles the model before an empty store gets documents, and warns once if a store's model does not suit it. */
export function choosingModel(indexer: Indexer, choosing: Choosing, exclude: string[]): Indexer {
  const { store, embedder, reporter, isAsked } = choosing;
  let settling = Promise.resolve();
  let [underWay, hasWarned] = [0, isAsked];

  async function settle(languages: () => Promise<LanguageShare[]>): Promise<void> {
    if (await followStore(choosing)) return;
    // Text is stored ahead of its vectors, under the model's name. So one that cannot work is refused first.
    if (isAsked) await embedder.scale();
    else await chooseFor(await languages(), choosing);
  }

  async function adding<T>(languages: () => Promise<LanguageShare[]>, work: () => Promise<T>): Promise<T> {
    if (underWay++ === 0) settling = settle(languages);
    const result = await settling.then(work).finally(() => underWay--);
    const mismatch = !hasWarned && mismatchOf(await languagesOf(store).catch(() => []), embedder.model);
    if (mismatch) reporter.warn(mismatch);
    hasWarned ||= Boolean(mismatch);
    return result;
  }

  /** What is at an address is known only once some of it is fetched. Other work may have taken the model by then. */
  async function preview(files: DocumentFile[]): Promise<void> {
    const placed = files.map((file) => ({ path: file.source, file, named: true }));
    if (underWay === 1) await (settling = settle(() => languagesOfFiles(placed, {})));
  }

  return {
    ...indexer,
    sync: (paths, options = {}) =>
      adding(
        async () => languagesOfFiles(await someFilesOf(splitPaths(paths, options).files, exclude), options),
        async () => {
          const isOpen =
            !isAsked && embedder.model === DEFAULT_MODEL && (await store.totals()).documents === 0;
          return indexer.sync(paths, isOpen ? { ...options, preview } : options);
        },
      ),
    upload: (name, bytes, options = {}) =>
      adding(
        () => languagesOfFiles([{ path: name, file: fileInMemory(name, bytes), named: true }], options),
        () => indexer.upload(name, bytes, options),
      ),
  };
}

/** A server ingests in another process, and learns of the model that was chosen there from the first search that fails. */
export function followingModel(ranker: Ranker, choosing: Choosing): Ranker {
  return {
    async rank(text, options) {
      const { model } = choosing.embedder;
      try {
        return await ranker.rank(text, options);
      } catch (error) {
        await followStore(choosing).catch(() => {});
        if (choosing.embedder.model === model) throw error;
        return ranker.rank(text, options);
      }
    },
  };
}
