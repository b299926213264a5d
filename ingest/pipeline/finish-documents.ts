import { sum } from "../../core/maths.ts";
import { lacksVectors, type Store, type StoredDocument, type StoredThread } from "../../index/store/store.ts";
import { mapBatches } from "./batches.ts";
import { charactersOf, type Indexing, withVectors } from "./index-threads.ts";
import { warnIfLong } from "./long-ingest.ts";
import type { StageProgress } from "./stage-progress.ts";

/** Titles are so short that a batch of the usual size would be mostly the cost of storing it. */
const TITLES_PER_BATCH = 256;

export interface Finishing extends Indexing {
  /** The ids of threads that questions have touched. They are taken out, and embedded next. */
  touched: Set<string>;
}

/** A thread that lacks vectors, or a document after the last such thread of it. */
type Item = StoredThread | StoredDocument;

const isThread = (item: Item): item is StoredThread => "thread" in item;

/** Those of these documents whose text is whole, and whose vectors are not. */
async function unfinishedOf({ store, embedder }: Indexing, ids: string[]): Promise<StoredDocument[]> {
  const documents: StoredDocument[] = [];
  for (const id of ids) {
    const document = await store.document(id);
    if (document?.unfinished?.isPartial === false && document.model === embedder.model)
      documents.push(document);
  }
  return documents;
}

async function* itemsOf(store: Store, documents: StoredDocument[]): AsyncIterable<Item> {
  for (const document of documents) {
    try {
      for await (const thread of store.threadsOf(document.id))
        if (lacksVectors(thread) && thread.document.model === document.model) yield thread;
    } catch (error) {
      // Reading a document that another process replaces fails. The next round takes up the new version.
      if ((await store.document(document.id))?.unfinished?.commit === document.unfinished?.commit)
        throw error;
      continue;
    }
    yield document;
  }
}

/** Returns how many passages it embedded. */
async function fill(
  indexing: Indexing,
  given: StoredThread[],
  options?: Parameters<typeof withVectors>[2],
): Promise<number> {
  if (given.length === 0) return 0;
  const { threads, embedded } = await withVectors(indexing, given, options);
  await indexing.store.fillThreads(threads.filter((thread, i) => thread !== given[i]));
  return embedded;
}

/**
 * Finishes the threads that the store already has a vector for. Call it before documents are removed, or a file that
 * was renamed would be embedded again. Returns how many passages it embedded.
 */
export async function reuseVectors(indexing: Indexing, documentIds: string[]): Promise<number> {
  const items = itemsOf(indexing.store, await unfinishedOf(indexing, documentIds));
  const batches = mapBatches(items, (batch) =>
    fill(indexing, batch.filter(isThread), { choose: ({ reusable }) => reusable > 0 }),
  );
  let embedded = 0;
  for await (const count of batches) embedded += count;
  return embedded;
}

/** Also measures what is left for the last stage, in characters, which is nearly proportional to its time. */
async function embedTitles(
  indexing: Indexing,
  documents: StoredDocument[],
  progress: StageProgress,
): Promise<{ embedded: number; characters: number }> {
  const reporter = progress.during("titles");
  const total = sum(documents.map(({ threads }) => threads));
  let [embedded, characters, passed] = [0, 0, 0];
  reporter.progress({ task: "ingest", done: 0, total, subject: documents[0]?.source ?? "" });
  const embed = async (batch: Item[]): Promise<[Item[], number]> => {
    const bare = batch.filter(isThread).filter(({ passages }) => passages.length === 0);
    return [batch, await fill(indexing, bare, { extent: "title" })];
  };
  for await (const [batch, count] of mapBatches(
    itemsOf(indexing.store, documents),
    embed,
    TITLES_PER_BATCH,
  )) {
    embedded += count;
    for (const item of batch) {
      if (isThread(item)) characters += charactersOf(item);
      else passed += item.threads;
    }
    const last = batch.at(-1) as Item;
    const [position, { source }] = isThread(last) ? [last.position, last.document] : [0, last];
    reporter.progress({ task: "ingest", done: passed + position, total, subject: source });
  }
  return { embedded, characters };
}

async function embedPosts(
  finishing: Finishing,
  documents: StoredDocument[],
  progress: StageProgress,
  total: number,
): Promise<number> {
  const { store, embedder, touched } = finishing;
  const reporter = progress.during("posts");
  let [embedded, done] = [0, 0];
  reporter.progress({ task: "ingest", done, total, subject: documents[0]?.source ?? "" });

  async function embed(batch: Item[]): Promise<[Item[], number]> {
    const own = batch.filter(isThread);
    for (const { thread } of own) touched.delete(thread.id);
    const ids = [...touched];
    touched.clear();
    const urgent = ids.length > 0 ? await store.threads(ids) : [];
    const first = urgent.filter((one) => lacksVectors(one) && one.document.model === embedder.model);
    return [[...first, ...batch], (await fill(finishing, first)) + (await fill(finishing, own))];
  }

  for await (const [batch, count] of mapBatches(itemsOf(store, documents), embed)) {
    embedded += count;
    // Results come in order, so all the threads before a document are stored by now.
    for (const item of batch) {
      if (isThread(item)) done += charactersOf(item);
      else await store.finishDocument(item);
    }
    const last = batch.at(-1) as Item;
    reporter.progress({
      task: "ingest",
      done,
      total,
      subject: (isThread(last) ? last.document : last).source,
    });
  }
  return embedded;
}

/**
 * The second and third stage of an ingest: a vector for each thread's title, and then the rest. It works from the store
 * alone, and goes on from wherever it was stopped. Returns how many passages it embedded.
 */
export async function finishDocuments(
  finishing: Finishing,
  documentIds: string[],
  progress: StageProgress,
): Promise<number> {
  const documents = await unfinishedOf(finishing, documentIds);
  if (documents.length === 0) return 0;
  // The backlog is the whole store's, and so may be mostly another process's work.
  if ((await finishing.store.backlog()).documents === documents.length)
    await warnIfLong(finishing, progress.during("titles"));
  const { embedded, characters } = await embedTitles(finishing, documents, progress);
  const rest = await embedPosts(finishing, documents, progress, characters);
  // What is still unfinished was replaced meanwhile by another process.
  return (
    embedded +
    rest +
    (await finishDocuments(
      finishing,
      documents.map(({ id }) => id),
      progress,
    ))
  );
}
