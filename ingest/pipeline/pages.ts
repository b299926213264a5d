import { QuothError } from "../../core/errors.ts";
import type { Thread } from "../../core/thread.ts";
import { toThread } from "../clean-thread.ts";
import { type DocumentFile, fileInMemory } from "../files/document-file.ts";
import { readText } from "../files/text.ts";
import type { Store, StoredDocument } from "../../index/store/store.ts";
import { allCorrections, hashText } from "./corrections.ts";
import { TEXT_FORMAT } from "./ingest-file.ts";

/** A stored text file, with the cuts that are in force. */
export interface StoredPage {
  document: StoredDocument;
  file: DocumentFile;
  text: string;
  threads: Thread[];
  corrected: boolean;
}

export async function loadPage(store: Store, documentId: string): Promise<StoredPage> {
  const document = await store.document(documentId);
  if (!document) throw new QuothError("not_found", "There is no such document. It may have been removed.");
  const bytes = document.format === TEXT_FORMAT ? await store.content(documentId) : undefined;
  if (!bytes)
    throw new QuothError(
      "invalid_request",
      `${document.source} marks its own posts. Only a flattened page has cuts to correct.`,
    );
  const file = fileInMemory(document.source, bytes);
  const text = await readText(file, { encoding: document.encoding, warn() {} });
  const threads: Thread[] = [];
  for await (const { thread } of store.threadsOf(documentId)) threads.push(toThread(thread));
  const textHash = hashText(text);
  const corrected = (await allCorrections(store)).some(({ id }) => id === textHash);
  return { document, file, text, threads, corrected };
}
