import { QuothError } from "../../core/errors.ts";
import { sum } from "../../core/maths.ts";
import type { Reporter } from "../../core/progress.ts";
import { countedThreads } from "../../core/thread.ts";
import {
  type IndexedThread,
  RECORD_KINDS,
  type Store,
  type StoredDocument,
  type StoredThread,
  unfinishedHash,
} from "../../index/store/store.ts";
import { mapBatches } from "./batches.ts";
import { contentHashOf, type Indexing, threadHash, withVectors } from "./index-threads.ts";
import { commitThreads } from "./write-document.ts";

const countOf = (batch: StoredThread[]): number => sum(batch.map(({ thread }) => countedThreads(thread)));

/** Fails if another process has changed or removed the document since it was listed. */
async function* threadsAsListed(
  store: Store,
  { id, source, fingerprint }: StoredDocument,
): AsyncIterable<StoredThread> {
  yield* store.threadsOf(id);
  if ((await store.document(id))?.fingerprint !== fingerprint) {
    throw new QuothError(
      "unavailable",
      `${source} changed meanwhile. Run this again: it goes on where it stopped.`,
    );
  }
}

/**
 * Makes every document's vectors with the embedder's model, from the store's own text. All are made and saved before any
 * document takes them, so the old model answers until then. It can be run again after a crash, and goes on from there.
 */
export async function reembed(indexing: Indexing, reporter: Reporter): Promise<number> {
  const { store, embedder } = indexing;
  const waiting = async (): Promise<StoredDocument[]> =>
    (await store.documents()).filter(({ model }) => model !== embedder.model);

  async function embed(batch: StoredThread[]): Promise<IndexedThread[]> {
    const bare = batch.map(({ document, position, ...one }) => ({
      ...one,
      hash: unfinishedHash(threadHash(contentHashOf(one), embedder.model)),
      passages: [],
    }));
    return (await withVectors(indexing, bare)).threads;
  }

  async function* threadsOfAll(documents: StoredDocument[]): AsyncIterable<StoredThread> {
    for (const { id } of documents) yield* store.threadsOf(id);
  }

  const listed = await waiting();
  const total = sum(listed.map(({ threads }) => threads));
  let done = 0;
  for await (const batch of mapBatches(threadsOfAll(listed), (some) => embed(some).then(() => some)))
    reporter.progress({
      task: "ingest",
      done: (done += countOf(batch)),
      total,
      subject: batch[0]!.document.source,
    });

  let changed = 0;
  // Listed again until none is left, since documents may come or change meanwhile.
  for (let documents = await waiting(); documents.length > 0; documents = await waiting()) {
    for (const [done, document] of documents.entries()) {
      const batches = mapBatches(threadsAsListed(store, document), embed);
      await commitThreads(store, { ...document, model: embedder.model }, batches, () =>
        store.content(document.id),
      );
      reporter.progress({
        task: "ingest",
        done: done + 1,
        total: documents.length,
        subject: document.source,
      });
    }
    changed += documents.length;
  }
  return changed;
}

/** Copies documents, vectors, corrections and feedback, and embeds nothing. Returns how many documents were new or changed. */
export async function copyStore(from: Store, to: Store, reporter: Reporter): Promise<number> {
  const documents = await from.documents();
  const total = documents.reduce((sum, { threads }) => sum + threads, 0);
  let [done, copied] = [0, 0];
  for (const document of documents) {
    const there = await to.document(document.id);
    if (there?.fingerprint === document.fingerprint && there.model === document.model && !there.unfinished) {
      done += document.threads;
      continue;
    }
    const batches = mapBatches(threadsAsListed(from, document), async (batch) => {
      reporter.progress({ task: "ingest", done: (done += countOf(batch)), total, subject: document.source });
      return batch.map(({ document, position, ...indexed }) => indexed);
    });
    await commitThreads(to, document, batches, () => from.content(document.id));
    copied++;
  }
  for (const kind of RECORD_KINDS) {
    for (const record of await from.records(kind)) await to.putRecord(kind, record);
  }
  return copied;
}
