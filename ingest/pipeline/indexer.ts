import { QuothError } from "../../core/errors.ts";
import type { Reporter } from "../../core/progress.ts";
import { checkCuts, type CutEdit, cutsOf, editCuts } from "../flattened/cuts.ts";
import type { StoredDocument } from "../../index/store/store.ts";
import { allCorrections, type Corrections, hashText } from "./corrections.ts";
import { type FetchOptions, splitPaths } from "./fetch-options.ts";
import type { Indexing } from "./index-threads.ts";
import { type FileOptions, ingestFile, TEXT_FORMAT } from "./ingest-file.ts";
import { loadPage, type StoredPage } from "./pages.ts";
import { emptyReport, joinReports } from "./reports.ts";
import { resume } from "./resume.ts";
import type { Previewing } from "./store-changes.ts";
import { type SyncOptions, syncPaths, type SyncReport } from "./sync.ts";
import { uploadFile, type UploadReport } from "./upload.ts";

/** Questions may touch threads faster than they are embedded, or while no ingest runs. */
const MOST_TOUCHED = 64;

/** Everything that changes documents. Arguments and results are plain data, but for `preview`, so that it can run in another process. */
export interface Indexer {
  /** Files and folders first, and then addresses. */
  sync(paths: string[], options?: SyncOptions & FetchOptions & Previewing): Promise<SyncReport>;
  /** Keeps a file, or the documents of an archive, in the store. An upload of the same name is replaced. */
  upload(name: string, bytes: Uint8Array, options?: FileOptions): Promise<UploadReport>;
  /** Does what a crash left undone, and reads again what an earlier Quoth read. */
  resume(): Promise<void>;
  /** Has these threads embedded next, if an ingest that has yet to reach them is under way. */
  hasten(threadIds: string[]): Promise<void>;
  /** Throws `not_found` if there is no such document. */
  remove(documentId: string): Promise<void>;
  /** Changes the cuts of a flattened page, or with `"reset"` gives them back to the tagger. */
  correct(documentId: string, edits: CutEdit[] | "reset"): Promise<StoredDocument>;
  /** Keeps corrections and applies them. Returns the sources of those that match no document's text. */
  importCorrections(corrections: Corrections[]): Promise<string[]>;
}

/** `exclude` holds the absolute paths that a sync passes over. */
export function createIndexer(parts: Indexing & { reporter: Reporter; exclude: string[] }): Indexer {
  const context = { ...parts, touched: new Set<string>() };
  const { store, reporter } = context;
  const { warn } = reporter;

  async function cutAgain({ document, file }: StoredPage): Promise<StoredDocument> {
    const result = await ingestFile(context, {
      file,
      path: document.path,
      corrections: await allCorrections(store),
      warn,
    });
    return result.document as StoredDocument;
  }

  return {
    async sync(paths, options = {}) {
      const { files, addresses } = splitPaths(paths, options);
      const isOnlyAddresses = files.length === 0 && addresses.length > 0;
      let report = isOnlyAddresses ? emptyReport() : await syncPaths(context, files, options);
      for (const address of addresses) {
        const { syncSource } = await import("./sync-source.ts");
        report = joinReports(report, await syncSource(context, address, options));
      }
      return report;
    },

    upload: (name, bytes, options) => uploadFile(context, name, bytes, options),

    resume: () => resume(context),

    async hasten(threadIds) {
      for (const id of threadIds) if (context.touched.size < MOST_TOUCHED) context.touched.add(id);
    },

    async remove(documentId) {
      if (!(await store.removeDocument(documentId)))
        throw new QuothError("not_found", "There is no such document. It may have been removed.");
    },

    async correct(documentId, edits) {
      const page = await loadPage(store, documentId);
      const id = hashText(page.text);
      const cuts =
        edits === "reset"
          ? undefined
          : edits.reduce((sofar, edit) => editCuts(sofar, edit, page.text), cutsOf(page.threads));
      for (const old of await allCorrections(store)) {
        if (
          cuts
            ? old.documentId === documentId && old.id !== id
            : old.documentId === documentId || old.id === id
        ) {
          await store.removeRecord("corrections", old.id);
        }
      }
      const corrections: Corrections | undefined = cuts && {
        id,
        source: page.document.source,
        documentId,
        cuts,
      };
      if (corrections) await store.putRecord("corrections", corrections);
      return cutAgain(page);
    },

    async importCorrections(imported) {
      const byText = new Map(imported.map((one) => [one.id, one]));
      const unmatched = new Map(byText);
      for (const { id: documentId, format } of await store.documents()) {
        const page = format === TEXT_FORMAT ? await loadPage(store, documentId) : undefined;
        const match = page && byText.get(hashText(page.text));
        if (!match) continue;
        checkCuts(match.cuts, page.text);
        const corrections: Corrections = { ...match, documentId };
        await store.putRecord("corrections", corrections);
        await cutAgain(page);
        unmatched.delete(match.id);
      }
      for (const waiting of unmatched.values()) await store.putRecord("corrections", waiting);
      return [...unmatched.values()].map(({ source }) => source);
    },
  };
}
