import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { QuothError } from "../../../core/errors.ts";
import type { FileOptions } from "../../../ingest/pipeline/ingest-file.ts";
import type { Engine, Settings } from "../../quoth.ts";
import { realPathOf } from "../find-documents.ts";
import { withQuoth } from "../opened.ts";
import { warnOfFiles } from "../sync-report.ts";

const SIGNALS = ["SIGINT", "SIGTERM"] as const;

/** Works in the folder to keep, or else in one that is removed afterwards, also after Ctrl-C. */
export async function withWorkFolder<T>(
  keep: string | undefined,
  work: (folder: string) => Promise<T>,
): Promise<T> {
  if (keep !== undefined) return work(keep);
  const folder = mkdtempSync(join(tmpdir(), "quoth-eval-"));
  const remove = (): void => {
    try {
      rmSync(folder, { recursive: true, force: true });
    } catch {
      // Windows keeps a file that is still open. The system clears its temporary folder in time.
    }
  };
  const stop = (signal: NodeJS.Signals): void => {
    remove();
    process.kill(process.pid, signal);
  };
  for (const signal of SIGNALS) process.once(signal, stop);
  process.once("exit", remove);
  try {
    return await work(folder);
  } finally {
    for (const signal of SIGNALS) process.off(signal, stop);
    process.off("exit", remove);
    remove();
  }
}

/** Opens a local store of the eval's own, whatever store the settings name. */
export function withOwnStore<T>(
  settings: Settings,
  data: string,
  work: (quoth: Engine) => Promise<T>,
): Promise<T> {
  return withQuoth({ ...settings, data, store: undefined }, work);
}

/** Syncs the eval's store with the documents. A store that holds any others is someone's own, and is left alone. */
export async function ingestSet(
  { store, indexer }: Engine,
  documents: string,
  { site, encoding, fields }: FileOptions,
): Promise<void> {
  const root = join(realPathOf(documents), "/");
  const other = (await store.documents()).find(({ path = "" }) => !join(path, "/").startsWith(root));
  if (other) {
    throw new QuothError(
      "bad_store",
      `The folder to keep holds other documents, such as ${other.source}. Give --keep a folder of its own for each set.`,
    );
  }
  const report = await indexer.sync([documents], { site, encoding, fields });
  const [failure] = report.failed;
  if (failure && (await store.totals()).documents === 0) throw new QuothError("bad_file", failure.message);
  warnOfFiles(report);
  if (failure) process.exitCode = 1;
  await store.prepare();
}
