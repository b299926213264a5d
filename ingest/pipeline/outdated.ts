import type { Reporter } from "../../core/progress.ts";
import { type DocumentFile, fileInMemory, fileOnDisk } from "../files/document-file.ts";
import { faultOfFile } from "../files/file-errors.ts";
import type { StoredDocument } from "../../index/store/store.ts";
import { allCorrections } from "./corrections.ts";
import { type Indexing, INDEXING_VERSION } from "./index-threads.ts";
import { type FileResult, fingerprintOf, ingestFile, planReading } from "./ingest-file.ts";

export const isOutdated = ({ indexingVersion = 1 }: StoredDocument): boolean =>
  indexingVersion < INDEXING_VERSION;

/** The bytes that a document was made from: those in the store, or its file if that has not changed. */
async function originalOf({ store }: Indexing, document: StoredDocument): Promise<DocumentFile | undefined> {
  const { id, source, path, fingerprint, indexingVersion = 1 } = document;
  const bytes = await store.content(id);
  if (bytes) return fileInMemory(source, bytes);
  try {
    const file = await fileOnDisk(path!, source);
    const { format, options } = await planReading({ ...document, file, corrections: [], warn() {} });
    return (await fingerprintOf(file, format, options, indexingVersion)) === fingerprint ? file : undefined;
  } catch {
    return undefined;
  }
}

/**
 * Reads again the documents that an earlier Quoth read. None gains or loses text by it: one whose file has changed or
 * gone waits until its path is ingested, and one that cannot be read now stays as it is.
 */
export async function rereadOutdated(
  context: Indexing & { reporter: Reporter },
  documents: StoredDocument[],
): Promise<FileResult[]> {
  const { warn } = context.reporter;
  const results: FileResult[] = [];
  for (const { id } of documents.filter(isOutdated)) {
    // The list is from before the embedding, during which a document may have been changed or removed.
    const document = await context.store.document(id);
    const file = document && isOutdated(document) && (await originalOf(context, document));
    if (!file) continue;
    try {
      results.push(
        await ingestFile(context, {
          file,
          path: document.path,
          corrections: await allCorrections(context.store),
          warn,
        }),
      );
    } catch (error) {
      warn(
        `${document.source} stays as an earlier Quoth read it. ${faultOfFile(error, document.source).message}`,
      );
    }
  }
  return results;
}
