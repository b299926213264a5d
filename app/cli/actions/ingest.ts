import { once } from "node:events";
import type { SyncOptions } from "../../../index/documents/sync.ts";
import { listFiles } from "../../../ingest/files/walk.ts";
import type { Engine, Settings } from "../../quoth.ts";
import { withQuoth } from "../opened.ts";
import { terminalReporter } from "../reporter.ts";
import { contentLines, summaryOf, warnOfFiles } from "../sync-report.ts";
import { counted, print, printJson } from "../terminal.ts";
import { existsSync } from "node:fs";

export interface IngestFlags extends Settings, SyncOptions {
  watch?: boolean;
  json?: boolean;
}

/** True if every file was read. */
async function syncOnce(
  { indexer, store }: Engine,
  paths: string[],
  { site, encoding, fields, shard, json }: IngestFlags,
): Promise<boolean> {
  const report = await indexer.sync(paths, { site, encoding, fields, shard });
  warnOfFiles(report);
  const { added, changed, removed, unchanged, waiting, failed } = report;
  if (added + changed + removed > 0) await store.prepare();
  const { documents, threads, answers } = await store.totals();
  if (json) printJson({ ...report, documents, threads, answers });
  else if (added + changed + removed + unchanged + waiting > 0 || failed.length === 0) {
    for (const line of contentLines(report)) print(line);
    print(
      `${summaryOf(report)} The store holds ${counted(threads, "thread")} with ${counted(answers, "answer")}.`,
    );
  }
  return failed.length === 0;
}

export async function ingest(paths: string[], flags: IngestFlags): Promise<void> {
  // A mistyped path is refused before a store is made for it.
  for (const path of paths) if (!existsSync(path)) await listFiles(path, { exclude: [] });
  await withQuoth(flags, async (quoth) => {
    let last = Promise.resolve(true);
    const sync = async (): Promise<void> => {
      await last.catch(() => {});
      await (last = syncOnce(quoth, paths, flags));
    };
    const watcher = flags.watch
      ? await (
          await import("../../../index/documents/watch.ts")
        ).watchPaths({ paths, exclude: flags.data, sync, warn: terminalReporter.warn })
      : undefined;
    try {
      await sync();
      if (watcher) {
        terminalReporter.warn("Watching for changes. Ctrl-C stops.");
        await Promise.race([once(process, "SIGINT"), once(process, "SIGTERM")]);
      } else if (!(await last)) process.exitCode = 1;
    } finally {
      await watcher?.close();
    }
  });
}
