import type { Reporter } from "../../core/progress.ts";
import type { Store, StoredDocument } from "../../index/store/store.ts";
import { allCorrections } from "./corrections.ts";
import { finishDocuments, type Finishing } from "./finish-documents.ts";
import { fingerprintOf, ingestFile, planReading, TEXT_FORMAT } from "./ingest-file.ts";
import { isOutdated, rereadOutdated } from "./outdated.ts";
import { loadPage, type StoredPage } from "./pages.ts";
import { createStageProgress } from "./stage-progress.ts";

/** The pages whose stored cuts are not those of their corrections, as when a process was killed between saving the two. */
async function uncorrectedPages(store: Store): Promise<StoredPage[]> {
  const corrections = await allCorrections(store);
  const pages: StoredPage[] = [];
  for (const id of new Set(corrections.flatMap(({ documentId }) => documentId ?? []))) {
    const document = await store.document(id);
    if (document?.format !== TEXT_FORMAT || isOutdated(document)) continue;
    const page = await loadPage(store, id);
    const { format, options } = await planReading({ ...document, file: page.file, corrections, warn() {} });
    if (options.cuts && (await fingerprintOf(page.file, format, options)) !== document.fingerprint)
      pages.push(page);
  }
  return pages;
}

export async function hasWorkLeft(store: Store): Promise<boolean> {
  const isLeft = (document: StoredDocument): boolean =>
    document.unfinished !== undefined || isOutdated(document);
  return (await store.documents()).some(isLeft) || (await uncorrectedPages(store)).length > 0;
}

/** Does what any process left undone, and reads again what an earlier Quoth read. What needs its file is reported. */
export async function resume(context: Finishing & { reporter: Reporter }): Promise<void> {
  const { store, reporter } = context;
  const { warn } = reporter;
  for (const { document, file } of await uncorrectedPages(store))
    await ingestFile(context, { file, path: document.path, corrections: await allCorrections(store), warn });

  const unfinished = (await store.documents()).filter((document) => document.unfinished);
  const progress = createStageProgress(reporter);
  await finishDocuments(
    context,
    unfinished.map(({ id }) => id),
    progress,
  );
  progress.end();

  const documents = await store.documents();
  for (const { source } of documents.filter((document) => document.unfinished?.isPartial))
    warn(`Only the start of ${source} is stored. If its ingest was stopped, run that again.`);
  await rereadOutdated(context, documents);
}
