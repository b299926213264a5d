import { randomUUID } from "node:crypto";
import { digest } from "../../core/digest.ts";
import { countedThreads, type DocumentName, type Thread } from "../../core/thread.ts";
import { cleanThread } from "../clean-thread.ts";
import { documentNameOf } from "../document-name.ts";
import { isFaultOfFile } from "../files/file-errors.ts";
import {
  finishedHash,
  type IndexedThread,
  lacksVectors,
  type Store,
  type StoredDocument,
} from "../../index/store/store.ts";
import { mapBatches } from "./batches.ts";
import {
  type Choice,
  type Indexing,
  INDEXING_VERSION,
  threadHash,
  withTerms,
  withVectors,
} from "./index-threads.ts";
import { createThreadIds, withStoredPostIds } from "./lasting-ids.ts";

/** A new document is first shown when this many of its threads are read, and again whenever they have doubled. */
const FIRST_SHOWN = 500;
/** An edit with no more new passages than this is embedded before it is shown, which takes a few seconds. */
const SMALL_EDIT = 256;

export type DocumentHeader = Omit<StoredDocument, "model" | "threads" | "answers" | "sections">;

/** One of several processes that share the embedding. `index` counts from 1. */
export interface Shard {
  index: number;
  count: number;
}

/**
 * Replaces a document with these threads, or changes nothing: also when a batch of them is undefined. With `showFrom`,
 * its start is shown as it grows, from that many threads on.
 */
export async function commitThreads(
  store: Store,
  header: DocumentHeader & { model: string },
  batches: AsyncIterable<IndexedThread[] | undefined>,
  content: () => Promise<Uint8Array | undefined>,
  showFrom = Infinity,
): Promise<StoredDocument | undefined> {
  const document = { ...header, threads: 0, answers: 0, sections: 0 };
  const { isPartial = false, isNew = false } = header.unfinished ?? {};
  const marked = (partial: boolean): StoredDocument => ({
    ...document,
    unfinished: { isPartial: partial, isNew, commit: randomUUID() },
  });
  let isUnfinished = isPartial;
  const draft = await store.draftDocument(header.id);
  try {
    for await (const threads of batches) {
      if (!threads) return undefined;
      if (document.threads >= showFrom) {
        // Another process may have stored the whole of it meanwhile.
        if (isAbsentOrPartial(await store.document(header.id))) await draft.commitSoFar(marked(true));
        showFrom = 2 * document.threads;
      }
      await draft.add(threads);
      isUnfinished ||= threads.some(lacksVectors);
      for (const { thread } of threads) {
        document.threads += countedThreads(thread);
        document.answers += thread.posts.length - 1;
        if (thread.section) document.sections += countedThreads(thread);
      }
    }
    const committed = isUnfinished ? marked(isPartial) : { ...document, unfinished: undefined };
    await draft.commit(committed, await content());
    return committed;
  } finally {
    // The failure that brought us here says more than a second one would.
    await draft.discard().catch(() => {});
  }
}

function isAbsentOrPartial(document: StoredDocument | undefined): boolean {
  return !document || document.unfinished?.isPartial === true;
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
async function indexBatch({ store, embedder }: Indexing, batch: NamedThread[]): Promise<IndexedThread[]> {
  const stored = await store.threads(batch.map(({ id }) => id));
  const byId = new Map<string, IndexedThread>(
    stored.map(({ document, position, ...one }) => [one.thread.id, one]),
  );
  return batch.map(({ id, contentHash, raw, documentName }) => {
    const [old, hash] = [byId.get(id), threadHash(contentHash, embedder.model)];
    if (old && finishedHash(old.hash) === hash) return old;
    return withTerms({ ...withStoredPostIds(cleanThread(raw, id), old?.thread), documentName }, hash);
  });
}

export interface DocumentWrite {
  header: DocumentHeader;
  /** The version that is stored. */
  old?: StoredDocument;
  read(): AsyncIterable<Thread>;
  /** If the file's bytes are kept. Asked for last, when the reader has found the file to be within its size limit. */
  content?(): Promise<Uint8Array>;
  shard?: Shard;
  /** Stores the text ahead of its vectors, and leaves the rest to `finishDocuments`. */
  defers?: boolean;
  onBatch(batch: { characters: number; embedded: number }): void;
}

/** A vector goes with the last thread that holds it, so a thread that can reuse one cannot wait. */
function choiceForEdit(): Choice {
  let room = SMALL_EDIT;
  return ({ missing, reusable }) => reusable > 0 || (room -= missing) >= 0;
}

/**
 * Replaces a document, after embedding what is new in it unless that is deferred. A shard embeds only its share, and
 * the shard that finds every vector made replaces the document. For the others the result is undefined.
 */
export async function writeDocument(
  indexing: Indexing,
  write: DocumentWrite,
): Promise<StoredDocument | undefined> {
  const { store, embedder } = indexing;
  const { header, old, shard, defers } = write;
  /** With no choice, passages are not even cut. */
  const pass = (choose: Choice | undefined, share?: Shard): AsyncIterable<IndexedThread[] | undefined> =>
    mapBatches(named(store, header, write.read(), share), async (batch) => {
      // No text is stored under the name of a model that cannot be had.
      if (!choose) await embedder.tokenCounter();
      const texts = await indexBatch(indexing, batch);
      const { threads, embedded } = choose
        ? await withVectors(indexing, texts, { choose })
        : { threads: texts, embedded: 0 };
      if (shard && !share) return threads.some(lacksVectors) ? undefined : threads;
      const bodies = batch.flatMap(({ raw }) => [raw.question, ...raw.answers]);
      const characters = bodies.reduce((sum, { body }) => sum + body.length, 0) * (share?.count ?? 1);
      write.onBatch({ characters, embedded });
      return threads;
    });
  if (shard) for await (const threads of pass(() => true, shard)) void threads;

  const isFirst = isAbsentOrPartial(old);
  const choose = !defers ? () => !shard : isFirst ? undefined : choiceForEdit();
  const unfinished = { isPartial: false, isNew: !old || old.unfinished?.isNew === true, commit: "" };
  // The start of a file whose bytes are kept could not be read on after a crash, nor cut again.
  const showsStart = defers && isFirst && !write.content;
  try {
    return await commitThreads(
      store,
      { ...header, model: embedder.model, unfinished },
      pass(choose),
      async () => write.content?.(),
      showsStart ? Math.max(FIRST_SHOWN, 2 * (old?.threads ?? 0)) : undefined,
    );
  } catch (error) {
    // Nothing stays of a file that turns out to be bad.
    if (showsStart && isFaultOfFile(error) && (await store.document(header.id))?.unfinished?.isPartial)
      await store.removeDocument(header.id);
    throw error;
  }
}
