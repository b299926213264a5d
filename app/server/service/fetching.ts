import { type FetchOptions, fetchOptionsOf } from "../../../ingest/pipeline/fetch-options.ts";
import { poll, pollSeconds } from "../../../ingest/pipeline/poll.ts";
import type { SyncReport } from "../../../ingest/pipeline/sync.ts";
import type { Watcher } from "../../../ingest/pipeline/watch.ts";
import type { Reporter } from "../../../core/progress.ts";
import type { ServedStore } from "./served-store.ts";

export interface FetchingOptions extends FetchOptions {
  watch?: boolean;
  /** In seconds. */
  poll?: number;
  reporter: Reporter;
  onSync?(report: SyncReport): void;
}

/** Keeps a server in step with the addresses that its operator gave. No route can add one. */
export function createFetching(
  served: ServedStore,
  addresses: string[],
  options: FetchingOptions,
): { start(): Promise<void>; close(): void } {
  let poller: Watcher | undefined;
  let isClosed = false;

  async function sync(refetch?: boolean): Promise<void> {
    const given = { ...fetchOptionsOf(options), refetch };
    const report = await served.change((background) => background.fetch(addresses, given));
    options.onSync?.(report);
  }

  return {
    async start() {
      if (addresses.length === 0) return;
      await sync(options.refetch);
      if (options.watch && !isClosed)
        poller = poll({ seconds: pollSeconds(addresses, options.poll), sync, warn: options.reporter.warn });
    },
    close() {
      isClosed = true;
      void poller?.close();
    },
  };
}
