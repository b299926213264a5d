import { once } from "node:events";
import { counted } from "../../../core/counted.ts";
import { type FetchOptions, fetchOptionsOf } from "../../../ingest/pipeline/fetch-options.ts";
import { pathOptionsOf } from "../../../ingest/pipeline/path-options.ts";
import { poll } from "../../../ingest/pipeline/poll.ts";
import type { SyncOptions } from "../../../ingest/pipeline/sync.ts";
import type { Watcher } from "../../../ingest/pipeline/watch.ts";
import type { Engine, Settings } from "../../quoth.ts";
import { checkPaths, pollingLine } from "../check-paths.ts";
import { withQuoth } from "../opened.ts";
import { terminalReporter } from "../reporter.ts";
import { contentLines, summaryOf, warnOfFiles } from "../sync-report.ts";
import { print, printJson } from "../terminal.ts";

export interface IngestFlags extends Settings, SyncOptions, FetchOptions {
  watch?: boolean;
  poll?: number;
  json?: boolean;
}

/** True if every file and address was read. */
async function syncOnce(
  { indexer, store }: Engine,
  paths: string[],
  { shard, json, ...others }: IngestFlags,
): Promise<boolean> {
  const report = await indexer.sync(paths, { shard, ...pathOptionsOf(others), ...fetchOptionsOf(others) });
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
  const { files, addresses, seconds } = await checkPaths(paths, flags);
  const { warn } = terminalReporter;
  await withQuoth(flags, async (quoth) => {
    let last = Promise.resolve(true);
    const sync = async (given: string[], refetch?: boolean): Promise<void> => {
      await (last = last.catch(() => false).then(() => syncOnce(quoth, given, { ...flags, refetch })));
    };
    const watchers: Watcher[] = [];
    if (flags.watch && files.length > 0) {
      const { watchPaths } = await import("../../../ingest/pipeline/watch.ts");
      watchers.push(await watchPaths({ paths: files, exclude: flags.data, sync: () => sync(files), warn }));
    }
    try {
      await sync(paths, flags.refetch);
      if (flags.watch) {
        if (addresses.length > 0) {
          watchers.push(poll({ seconds, sync: () => sync(addresses), warn }));
          warn(pollingLine(seconds));
        }
        warn("Watching for changes. Ctrl-C stops.");
        await Promise.race([once(process, "SIGINT"), once(process, "SIGTERM")]);
      } else if (!(await last)) process.exitCode = 1;
    } finally {
      await Promise.all(watchers.map((watcher) => watcher.close()));
    }
  });
  // A poll may be waiting for a service. The next run goes on where it stopped.
  if (flags.watch && addresses.length > 0) process.exit();
}
