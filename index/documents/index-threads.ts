import { digest } from "../../core/digest.ts";
import type { CleanThread } from "../../core/thread.ts";
import type { Vector } from "../../core/vectors.ts";
import { splitPassages } from "../../ingest/passages.ts";
import type { Embedder, TokenCounter } from "../../models/embedding/embedder.ts";
import { termString } from "../keywords/terms.ts";
import { type IndexedThread, type Store, TITLE } from "../store/store.ts";

/** Vectors are saved this many at a time, which is the most that a killed ingest loses of each batch. */
const VECTORS_PER_SAVE = 64;

/**
 * Raise it when the same file would be read, cut or indexed otherwise than before. The next sync then reads
 * unchanged files again, and still embeds only the passages that are new.
 */
export const INDEXING_VERSION = 2;

export interface Indexing {
  store: Store;
  embedder: Embedder;
}

/** A thread to index, with a hash of what it was made from. */
export interface PendingThread {
  thread: CleanThread;
  contentHash: string;
}

export function threadHash(contentHash: string, model: string): string {
  return `${contentHash}:${digest(8, model)}`;
}

export function contentHashOf({ hash }: IndexedThread): string {
  return hash.slice(0, hash.indexOf(":"));
}

/**
 * The title, the question and each answer are embedded apart, so that ranking can weigh them apart.
 * Where the title is all that was asked, it opens each answer, which may not name its subject.
 */
function passagesOf(
  { title, documentName, posts }: CleanThread,
  countTokens: TokenCounter,
): { post: number; text: string }[] {
  const titled = (post: number): boolean => (posts[0]?.text ? post === 0 : post > 0);
  const texts = posts.map(({ text }, post) =>
    titled(post) ? `${title.replace(/^[`~]+/, "")}\n\n${text}` : text,
  );
  const titles = documentName?.isTitle ? [title, documentName.words] : [title];
  return [
    ...titles.flatMap((one) => splitPassages(one, countTokens)).map((text) => ({ post: TITLE, text })),
    ...texts.flatMap((markdown, post) =>
      splitPassages(markdown, countTokens).map((text) => ({ post, text })),
    ),
  ];
}

async function embedAndSave(
  { store, embedder }: Indexing,
  texts: [key: string, text: string][],
): Promise<[string, Vector][]> {
  const shares: Promise<[string, Vector][]>[] = [];
  for (let i = 0; i < texts.length; i += VECTORS_PER_SAVE) {
    const share = texts.slice(i, i + VECTORS_PER_SAVE);
    shares.push(
      embedder.embedDocuments(share.map(([, text]) => text)).then(async (vectors) => {
        const made = share.map(([key], n): [string, Vector] => [
          key,
          new Float32Array(vectors[n] as number[]),
        ]);
        await store.saveVectors(new Map(made));
        return made;
      }),
    );
  }
  // Waits for all, so that nothing writes to the store after a failure has been reported.
  await Promise.allSettled(shares);
  return (await Promise.all(shares)).flat();
}

export interface IndexedBatch {
  /** Undefined if vectors are missing and `embed` was false. */
  threads: IndexedThread[] | undefined;
  embedded: number;
}

/** Gives threads their terms and vectors. Only passages whose vectors the store lacks are embedded. */
export async function indexThreads(
  indexing: Indexing,
  pending: PendingThread[],
  embed = true,
): Promise<IndexedBatch> {
  if (pending.length === 0) return { threads: [], embedded: 0 };
  const { model } = indexing.embedder;
  const countTokens = await indexing.embedder.tokenCounter();
  const texts = new Map<string, string>();
  const keyed = pending.map(({ thread }) =>
    passagesOf(thread, countTokens).map(({ post, text }) => {
      const key = digest(32, model, text);
      texts.set(key, text);
      return { post, key };
    }),
  );
  const vectors = await indexing.store.vectors([...texts.keys()]);
  const missing = [...texts].filter(([key]) => !vectors.has(key));
  if (missing.length > 0 && !embed) return { threads: undefined, embedded: 0 };
  for (const [key, vector] of await embedAndSave(indexing, missing)) vectors.set(key, vector);

  const threads = pending.map(({ thread, contentHash }, i) => ({
    thread,
    hash: threadHash(contentHash, model),
    terms: {
      title: termString([thread.title, thread.documentName?.words ?? "", ...thread.tags].join("\n")),
      posts: thread.posts.map(({ text }) => termString(text.replace(/^ {0,12}(```|~~~).*$/gm, ""))),
    },
    passages: (keyed[i] ?? []).map((passage) => ({ ...passage, vector: vectors.get(passage.key) as Vector })),
  }));
  return { threads, embedded: missing.length };
}
