import { digest } from "../../core/digest.ts";
import type { CleanThread } from "../../core/thread.ts";
import type { Vector } from "../../core/vectors.ts";
import type { Embedder } from "../../models/embedding/embedder.ts";
import { threadTerms } from "../../index/thread-terms.ts";
import {
  finishedHash,
  type IndexedThread,
  lacksVectors,
  type Store,
  unfinishedHash,
} from "../../index/store/store.ts";
import { type Extent, passagesOf, type PassageText } from "./thread-passages.ts";

/** Vectors are saved this many at a time, which is the most that a killed ingest loses of each batch. */
const VECTORS_PER_SAVE = 64;

/**
 * Raise it when the same file would be read, cut or indexed otherwise than before. The next sync then reads
 * unchanged files again, and still embeds only the passages that are new.
 */
export const INDEXING_VERSION = 3;
/** Before this version each section was a thread of its own, and no file included another. */
export const FIRST_WITH_ARTICLES = 3;

export interface Indexing {
  store: Store;
  embedder: Embedder;
}

export function threadHash(contentHash: string, model: string): string {
  return `${contentHash}:${digest(8, model)}`;
}

export function contentHashOf({ hash }: IndexedThread): string {
  return hash.slice(0, hash.indexOf(":"));
}

/** A thread with its terms and no vector yet. `hash` is what it will have with them. */
export function withTerms(thread: CleanThread, hash: string): IndexedThread {
  return { thread, hash: unfinishedHash(hash), terms: threadTerms(thread), passages: [] };
}

/** By key, the vectors that are being made for a store. Batches run side by side, and may share a passage. */
const underWay = new WeakMap<Store, Map<string, Promise<Map<string, Vector>>>>();

async function embedAndSave(
  { store, embedder }: Indexing,
  texts: Map<string, string>,
): Promise<{ made: Map<string, Vector>[]; embedded: number }> {
  const making = underWay.get(store) ?? new Map<string, Promise<Map<string, Vector>>>();
  underWay.set(store, making);
  const own = [...texts].filter(([key]) => !making.has(key));
  async function make(share: [key: string, text: string][]): Promise<Map<string, Vector>> {
    const vectors = await embedder.embedDocuments(share.map(([, text]) => text));
    const made = new Map(share.map(([key], n) => [key, new Float32Array(vectors[n] as number[])]));
    await store.saveVectors(made);
    return made;
  }
  for (let i = 0; i < own.length; i += VECTORS_PER_SAVE) {
    const share = own.slice(i, i + VECTORS_PER_SAVE);
    const made = make(share);
    for (const [key] of share) making.set(key, made);
  }
  const shares = [...new Set([...texts.keys()].flatMap((key) => making.get(key) ?? []))];
  // Waits for all, so that nothing writes to the store after a failure has been reported.
  await Promise.allSettled(shares);
  for (const [key] of own) making.delete(key);
  return { made: await Promise.all(shares), embedded: own.length };
}

/**
 * Whether to embed a thread now, given how many of its vectors are missing, and how many the store has for it that it
 * does not hold yet, as from its last version.
 */
export type Choice = (vectors: { missing: number; reusable: number }) => boolean;

/**
 * Gives threads the vectors that they lack, and embeds only the passages that the store has no vector for. A thread
 * that is not chosen comes back as it was. `embedded` counts passages.
 */
export async function withVectors<Thread extends IndexedThread>(
  indexing: Indexing,
  given: Thread[],
  { extent = "whole", choose = () => true }: { extent?: Extent; choose?: Choice } = {},
): Promise<{ threads: Thread[]; embedded: number }> {
  const wanted = new Map<Thread, PassageText[]>();
  for (const one of given.filter(lacksVectors))
    wanted.set(one, await passagesOf(indexing.embedder, one.thread, extent));
  const vectors = await indexing.store.vectors([
    ...new Set([...wanted.values()].flat().map(({ key }) => key)),
  ]);
  const texts = new Map<string, string>();
  for (const [one, passages] of wanted) {
    const missing = passages.filter(({ key }) => !vectors.has(key));
    const reusable = passages.length - missing.length - one.passages.length;
    if (missing.length > 0 && !choose({ missing: missing.length, reusable })) wanted.delete(one);
    else for (const { key, text } of missing) texts.set(key, text);
  }
  const { made, embedded } = await embedAndSave(indexing, texts);
  for (const share of made) for (const [key, vector] of share) vectors.set(key, vector);

  const threads = given.map((one) => {
    const passages = wanted
      .get(one)
      ?.map(({ post, key }) => ({ post, key, vector: vectors.get(key) as Vector }));
    return passages
      ? { ...one, passages, hash: extent === "whole" ? finishedHash(one.hash) : one.hash }
      : one;
  });
  return { threads, embedded };
}

export function charactersOf({ thread }: IndexedThread): number {
  return thread.posts.reduce((sum, { text }) => sum + text.length, thread.title.length);
}
