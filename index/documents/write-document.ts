import { digest } from "../../core/digest.ts";
import type { DocumentName, Thread } from "../../core/thread.ts";
import { cleanThread } from "../../ingest/clean-thread.ts";
import { documentNameOf } from "../../ingest/document-name.ts";
import { PASSAGE_TOKENS } from "../../models/embedding/embedder.ts";
import type { IndexedThread, Store, StoredDocument } from "../store/store.ts";
import { mapBatches } from "./batches.ts";
import {
  type IndexedBatch,
  type Indexing,
  INDEXING_VERSION,
  indexThreads,
  threadHash,
} from "./index-threads.ts";
import { createThreadIds, withStoredPostIds } from "./lasting-ids.ts";

export type DocumentHeader = Omit<
  StoredDocument,
  "model" | "passageTokens" | "threads" | "answers" | "sections"
>;

/** One of several processes that share the embedding. `index` counts from 1. */
export interface Shard {
  index: number;
  count: number;
}

/** Replaces a document with these threads, or changes nothing: also when a batch of them is undefined. */
export async function commitThreads(
  store: Store,
  header: DocumentHeader & { model: string },
  batches: AsyncIterable<IndexedThread[] | undefined>,
  content: () => Promise<Uint8Array | undefined>,
): Promise<StoredDocument | undefined> {
  const document = { passageTokens: PASSAGE_TOKENS, ...header, threads: 0, answers: 0, sections: 0 };
  const draft = await store.draftDocument(header.id);
  try {
    for await (const threads of batches) {
      if (!threads) return undefined;
      await draft.add(threads);
      for (const { thread } of threads) {
        document.threads++;
        document.answers += thread.posts.length - 1;
        if (thread.section) document.sections++;
      }
    }
    await draft.commit(document, await content());
    return document;
  } finally {
    // The failure that brought us here says more than a second one would.
    await draft.discard().catch(() => {});
  }
}

interface NamedThread {
  id: string;
  contentHash: string;
  raw: Thread;
  documentName?: DocumentName;
}

async function* named(
  store: Store,
  document: DocumentHeader,
  threads: AsyncIterable<Thread>,
  shard?: Shard,
): AsyncIterable<NamedThread> {
  const threadId = createThreadIds(store, document.id);
  let position = -1;
  for await (const raw of threads) {
    const id = await threadId(raw);
    position++;
    if (shard && position % shard.count !== shard.index - 1) continue;
    const documentName = documentNameOf(document.source, raw, position);
    yield { id, contentHash: digest(24, INDEXING_VERSION, raw, documentName), raw, documentName };
  }
}

/** Unchanged threads are taken as they are stored, without being cleaned or cut again. */
async function indexBatch(indexing: Indexing, batch: NamedThread[], embed: boolean): Promise<IndexedBatch> {
  const stored = await indexing.store.threads(batch.map(({ id }) => id));
  const byId = new Map<string, IndexedThread>(
    stored.map(({ document, position, ...one }) => [one.thread.id, one]),
  );
  const changed = batch.filter(
    ({ id, contentHash }) => byId.get(id)?.hash !== threadHash(contentHash, indexing.embedder.model),
  );
  const pending = changed.map(({ id, contentHash, raw, documentName }) => ({
    thread: { ...withStoredPostIds(cleanThread(raw, id), byId.get(id)?.thread), documentName },
    contentHash,
  }));
  const { threads, embedded } = await indexThreads(indexing, pending, embed);
  for (const indexed of threads ?? []) byId.set(indexed.thread.id, indexed);
  return { threads: threads && batch.map(({ id }) => byId.get(id) as IndexedThread), embedded };
}

export interface DocumentWrite {
  header: DocumentHeader;
  read(): AsyncIterable<Thread>;
  /** Asked for last, when the reader has found the file to be within its size limit. */
  content(): Promise<Uint8Array | undefined>;
  shard?: Shard;
  onBatch(batch: { characters: number; embedded: number }): void;
}

/**
 * Embeds what is new in a document, and then replaces it. A shard embeds only its share, and the shard
 * that finds every vector made replaces the document. For the others the result is undefined.
 */
export async function writeDocument(
  indexing: Indexing,
  write: DocumentWrite,
): Promise<StoredDocument | undefined> {
  const { header, shard } = write;
  const pass = (share: Shard | undefined, embed: boolean): AsyncIterable<IndexedThread[] | undefined> =>
    mapBatches(named(indexing.store, header, write.read(), share), async (batch) => {
      const { threads, embedded } = await indexBatch(indexing, batch, embed);
      const bodies = batch.flatMap(({ raw }) => [raw.question, ...raw.answers]);
      const characters = bodies.reduce((sum, { body }) => sum + body.length, 0) * (share?.count ?? 1);
      if (embed) write.onBatch({ characters, embedded });
      return threads;
    });
  if (shard) for await (const threads of pass(shard, true)) void threads;
  return commitThreads(
    indexing.store,
    { ...header, model: indexing.embedder.model },
    pass(undefined, !shard),
    write.content,
  );
}
