import type { Store, StoredDocument, StoredThread } from "../index/store/store.ts";
import { gunzipped } from "../ingest/files/bytes.ts";
import { fileInMemory, fileOnDisk } from "../ingest/files/document-file.ts";
import { readText } from "../ingest/files/text.ts";

export async function* allThreads(store: Store): AsyncGenerator<StoredThread> {
  for (const { id } of await store.documents()) yield* store.threadsOf(id);
}

/** A text file as it was written, from the store or else the disk. Undefined if neither has it. */
export async function textOf(store: Store, document: StoredDocument): Promise<string | undefined> {
  const { id, source, path, encoding } = document;
  const bytes = await store.content(id);
  const file = bytes ? fileInMemory(source, bytes) : await fileOnDisk(path ?? "", source).catch(() => {});
  return file ? readText(await gunzipped(file), { encoding, warn() {} }) : undefined;
}
