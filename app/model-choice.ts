import { messageOf, QuothError } from "../core/errors.ts";
import { type LanguageShare, languageName, mainOtherLanguage } from "../core/language.ts";
import type { Reporter } from "../core/progress.ts";
import { splitPaths } from "../ingest/pipeline/fetch-options.ts";
import type { Indexer } from "../ingest/pipeline/indexer.ts";
import { languagesOf, mismatchOf } from "../ingest/pipeline/languages.ts";
import type { Store } from "../index/store/store.ts";
import { languagesOfFiles, someFilesOf } from "../ingest/file-languages.ts";
import { type DocumentFile, fileInMemory } from "../ingest/files/document-file.ts";
import type { SwitchableEmbedder } from "../models/embedding/switchable-embedder.ts";
import { modelLabel } from "../models/model-files.ts";
import {
  bareModel,
  defaultModel,
  FAST_MODEL,
  MULTILINGUAL_MODEL,
  recordedName,
} from "../models/model-names.ts";
import type { Ranker } from "../search/ranker.ts";

interface Choosing {
  store: Store;
  embedder: SwitchableEmbedder;
  reporter: Reporter;
  /** The user named the model. */
  isAsked: boolean;
}

export function wrongModel(made: string, asked: string): QuothError {
  return new QuothError(
    "bad_store",
    `The store's vectors were made with ${modelLabel(made)}, not ${modelLabel(asked)}. Use that model, or run quoth reembed --model with the new one.`,
  );
}

/** The name to record. A store's model is run as it was when the store was made. */
export function modelFor(asked: string | undefined, stored: string[]): string {
  const own = stored.find((model) => asked === undefined || asked === bareModel(model));
  return own ?? recordedName(asked ?? defaultModel());
}

/** Takes the model that another process has given the store. False if it has none. */
async function followStore({ store, embedder }: Choosing): Promise<boolean> {
  const { models } = await store.totals();
  if (models[0]) embedder.use(models[0]);
  return models.length > 0;
}

/** Text is stored ahead of its vectors, under the model's name. So the model is fetched and tried first. */
export async function prepareModel(embedder: SwitchableEmbedder, model: string): Promise<void> {
  embedder.use(recordedName(model));
  embedder.use(recordedName(model, await embedder.commit()));
  await embedder.scale();
}

async function chooseFor(shares: LanguageShare[], { embedder, reporter }: Choosing): Promise<void> {
  const language = mainOtherLanguage(shares);
  if (language)
    reporter.warn(
      `These documents are mostly in ${languageName(language)}, so Quoth uses the model ${MULTILINGUAL_MODEL}. It is a download of about 130 MB, once. --model names another.`,
    );
  await prepareModel(embedder, language ? MULTILINGUAL_MODEL : defaultModel()).catch(
    async (error: unknown) => {
      // If that cannot be had either, the first failure is the one to mend.
      await prepareModel(embedder, FAST_MODEL).catch(() => Promise.reject(error));
      reporter.warn(`${messageOf(error)} Quoth goes on with ${FAST_MODEL}.`);
    },
  );
}

/** Settles the model before an empty store gets documents, and warns once if a store's model does not suit it. */
export function choosingModel(indexer: Indexer, choosing: Choosing, exclude: string[]): Indexer {
  const { store, embedder, reporter, isAsked } = choosing;
  let settling = Promise.resolve();
  let underWay = 0;
  let hasWarned = isAsked;

  async function settle(languages: () => Promise<LanguageShare[]>): Promise<void> {
    if (await followStore(choosing)) return;
    if (isAsked) await prepareModel(embedder, bareModel(embedder.model));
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
            !isAsked &&
            bareModel(embedder.model) === defaultModel() &&
            (await store.totals()).documents === 0;
          return indexer.sync(paths, isOpen ? { ...options, preview } : options);
        },
      ),
    resume: () => followStore(choosing).then(indexer.resume),
    correct: (documentId, edits) => followStore(choosing).then(() => indexer.correct(documentId, edits)),
    upload: (name, bytes, options = {}) =>
      adding(
        () => languagesOfFiles([{ path: name, file: fileInMemory(name, bytes), named: true }], options),
        () => indexer.upload(name, bytes, options),
      ),
  };
}

/** Another process may give an empty store its model, or re-embed one. The threads that a search finds tell of that. */
export function followingModel(ranker: Ranker, choosing: Choosing): Ranker {
  const { embedder } = choosing;
  let hasModel = false;
  let forEmptyStore: Promise<void> | undefined;
  return {
    async rank(text, options) {
      hasModel ||= await followStore(choosing);
      if (!hasModel && !choosing.isAsked) await (forEmptyStore ??= chooseFor([], choosing).catch(() => {}));
      const { model } = embedder;
      const ranking = await ranker.rank(text, options);
      if (ranking.threads[0]?.match.stored.document.model !== model) await followStore(choosing);
      return embedder.model === model ? ranking : ranker.rank(text, options);
    },
  };
}
