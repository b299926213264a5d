import { messageOf, QuothError } from "../../../core/errors.ts";
import type { Progress } from "../../../core/progress.ts";
import { splitPaths } from "../../../index/documents/fetch-options.ts";
import type { FileOptions } from "../../../index/documents/ingest-file.ts";
import type { Watcher } from "../../../index/documents/watch.ts";
import type { Background } from "../../background/background.ts";
import type { Settings } from "../../quoth.ts";
import { Rejection } from "../http/failures.ts";
import { createFetching, type FetchingOptions } from "./fetching.ts";
import { samplesSettings, syncSamples } from "./samples.ts";
import { openServedStore, type ServedStore } from "./served-store.ts";

/** How soon a watched sync is tried again after the store or the indexing process failed it. */
const SYNC_RETRY_MS = 10_000;

export interface ServiceOptions extends FileOptions, FetchingOptions {
  settings: Settings;
  /** Files, folders and addresses. */
  paths: string[];
  /** Whether the samples stand in for an empty local store when no path is given. */
  samples?: boolean;
}

/** The documents that a server answers from, and the work that keeps them up to date. */
export interface Service {
  /** The user's store. */
  own: ServedStore;
  /** The store that answers: the samples' until the user's has had a document. */
  current(): Promise<ServedStore>;
  /** Refuses a sample, and an id that no document has. */
  changeDocument(id: string, work: (background: Background) => Promise<unknown>): Promise<void>;
  /** Ingests what was given, and loads the model and the graph. */
  start(): Promise<void>;
  state(): { ready: boolean; activity?: Progress; problems: string[] };
  close(): Promise<void>;
}

export async function openService(options: ServiceOptions): Promise<Service> {
  const { settings, paths, site, encoding, fields, reporter } = options;
  const own = await openServedStore(settings, reporter);
  const isEmpty = async (): Promise<boolean> => (await own.store.totals()).documents === 0;
  let samples: ServedStore | undefined;
  try {
    if (options.samples && paths.length === 0 && settings.store === undefined && (await isEmpty()))
      samples = await openServedStore(samplesSettings(settings), reporter);
  } catch (error) {
    await own.close();
    throw error;
  }
  let answering = samples ?? own;
  let [ready, isClosed] = [false, false];
  let problems: string[] = [];
  const { files, addresses } = splitPaths(paths, options);
  const fetching = createFetching(own, addresses, options);
  let watcher: Watcher | undefined;
  let retry: NodeJS.Timeout | undefined;

  async function sync(): Promise<void> {
    const report = await own.change((background) => background.sync(files, { site, encoding, fields }));
    problems = report.failed.map(({ message }) => message);
    options.onSync?.(report);
  }

  async function syncWatched(): Promise<void> {
    clearTimeout(retry);
    await sync().catch((error: unknown) => {
      if (isClosed) return;
      problems = [
        error instanceof QuothError ? error.message : "An ingest failed. The server's log says why.",
      ];
      reporter.warn(messageOf(error));
      if (error instanceof QuothError && error.code === "unavailable")
        retry = setTimeout(syncWatched, SYNC_RETRY_MS).unref();
    });
  }

  return {
    own,
    async current() {
      if (answering !== own && !(await isEmpty())) answering = own;
      return answering;
    },
    async changeDocument(id, work) {
      if (await own.store.document(id)) return void (await own.change(work));
      if (answering !== own && (await answering.store.document(id)))
        throw new Rejection(
          "forbidden",
          "The samples cannot be changed. Add a document, and it takes their place.",
        );
      throw new QuothError("not_found", "There is no such document. It may have been removed.");
    },
    async start() {
      if (options.watch && files.length > 0) {
        const { watchPaths } = await import("../../../index/documents/watch.ts");
        watcher = await watchPaths({
          paths: files,
          exclude: settings.data,
          sync: syncWatched,
          warn: reporter.warn,
        });
        if (isClosed) await watcher.close();
      }
      if (samples) await syncSamples(samples);
      else if (files.length > 0) await sync();
      await fetching.start();
      for (const served of [own, samples]) served?.background.giveWay();
      await answering.warmUp();
      ready = true;
    },
    state: () => ({ ready, activity: own.activity() ?? samples?.activity(), problems }),
    async close() {
      isClosed = true;
      clearTimeout(retry);
      fetching.close();
      // First, so that the watcher does not wait for a long sync.
      own.background.close();
      await Promise.all([watcher?.close(), samples?.close()]);
      await own.close();
    },
  };
}
