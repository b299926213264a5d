import type { Reporter } from "../../core/progress.ts";
import type { DocumentFile } from "../files/document-file.ts";
import { faultOfFile } from "../files/file-errors.ts";
import type { Change, Memory } from "../sources/source.ts";
import { allCorrections } from "./corrections.ts";
import type { Indexing } from "./index-threads.ts";
import { documentIdOf, ingestFile } from "./ingest-file.ts";
import { pathOfPart } from "./sources.ts";
import type { SyncReport } from "./sync.ts";

/** One thread cannot keep the embedding processes busy by itself. */
const DOCUMENTS_AT_ONCE = 8;

/** `preview` sees this many changes, which are fewer than lie between two saves, or what a slow source gives in this time. */
const PREVIEWED = { changes: 5, ms: 3000 };

export interface Previewing {
  /** Is shown a source's first files before any is stored. */
  preview?(files: DocumentFile[]): Promise<void>;
}

/** What a killed run has to fetch again. It grows with the source, so that saving costs a fixed share of the run. */
const changesPerSave = ({ parts }: Memory): number => Math.max(20, parts.size / 50);

/**
 * Stores what a source yields, while it fetches the next. `save` is called only when all that was yielded is stored,
 * also if the source fails. It is not called if the store fails, since the memory is then ahead of it.
 */
export async function storeChanges(
  context: Indexing & { reporter: Reporter },
  changes: AsyncIterable<Change>,
  {
    address,
    memory,
    report,
    save,
    preview,
  }: Previewing & { address: string; memory: Memory; report: SyncReport; save(): Promise<void> },
): Promise<void> {
  const { store, reporter } = context;
  const corrections = await allCorrections(store);
  const read = { source: address, questions: 0, sections: 0 };
  const running = new Set<Promise<void>>();
  const storeFailures: unknown[] = [];

  async function apply(change: Change): Promise<void> {
    const path = pathOfPart(address, change.key);
    if ("passedOver" in change)
      return void report.passedOver.push({ source: change.key, reason: change.passedOver });
    if ("fault" in change) return void report.failed.push({ source: address, message: change.fault.message });
    if ("isGone" in change) {
      if (await store.removeDocument(documentIdOf({ path, source: "" }))) report.removed++;
      return;
    }
    const { file, encoding } = change;
    const part = memory.parts.get(change.key)!;
    try {
      const { outcome, embedded, document } = await ingestFile(context, {
        file,
        path,
        encoding,
        corrections,
        warn: reporter.warn,
      });
      part.isStored = true;
      report.embedded += embedded;
      if (outcome === "unchanged" || !document) return;
      report[outcome]++;
      read.questions += document.threads - document.sections;
      read.sections += document.sections;
      if (report.read.length === 0) report.read.push(read);
    } catch (error) {
      const { code, message } = faultOfFile(error, file.source);
      if (code === "unsupported_file" && !part.isStored)
        return void report.passedOver.push({ source: file.source, reason: message });
      report.failed.push({ source: file.source, message });
      part.isDue = true;
    }
  }

  function start(change: Change): void {
    const work: Promise<void> = apply(change)
      .catch((error: unknown) => void storeFailures.push(error))
      .finally(() => running.delete(work));
    running.add(work);
  }

  const held: Change[] = [];
  let released = preview ? undefined : Promise.resolve();
  let patience: NodeJS.Timeout | undefined;
  function release(): Promise<void> {
    clearTimeout(patience);
    return (released ??= Promise.resolve(
      preview?.(held.flatMap((one) => ("file" in one ? one.file : []))),
    ).then(
      () => held.forEach(start),
      (error: unknown) => void storeFailures.push(error),
    ));
  }

  async function settle(): Promise<void> {
    await release();
    await Promise.all(running);
    if (storeFailures.length > 0) throw storeFailures[0];
    await save();
  }

  let unsaved = 0;
  try {
    for await (const change of changes) {
      if (released) await released.then(() => start(change));
      else if (held.push(change) >= PREVIEWED.changes) await release();
      else patience ??= setTimeout(() => void release(), PREVIEWED.ms);
      if (running.size >= DOCUMENTS_AT_ONCE) await Promise.race(running);
      if (storeFailures.length > 0) break;
      if (++unsaved < changesPerSave(memory)) continue;
      await settle();
      unsaved = 0;
    }
  } finally {
    await settle();
  }
}
