import { setTimeout as sleep } from "node:timers/promises";
import { messageOf, QuothError } from "../../../core/errors.ts";
import type { Progress } from "../../../core/progress.ts";
import { splitPaths } from "../../../ingest/pipeline/fetch-options.ts";
import { type PathOptions, pathOptionsOf } from "../../../ingest/pipeline/path-options.ts";
import type { Watcher } from "../../../ingest/pipeline/watch.ts";
import type { Background } from "../../background/background.ts";
import type { Settings } from "../../quoth.ts";
import { Rejection } from "../http/failures.ts";
import { READY_WAIT_MS } from "../http/limits.ts";
import { createFetching, type FetchingOptions } from "./fetching.ts";
import { samplesSettings, syncSamples } from "./samples.ts";
import { openServedStore, type ServedStore } from "./served-store.ts";

/** How soon a watched sync is tried again after the store or the indexing process failed it. */
const SYNC_RETRY_MS = 10_000;

/** Text of this many terms takes two cores about as long to embed as a question would wait. */
const LONG_BACKLOG = 100_000;
const START_POLL_MS = 200;
/** Just before a question that came at once would stop waiting. */
const LONG_START_MS = READY_WAIT_MS - 5 * START_POLL_MS;
/** A fetch goes at the pace of a polite guest, so one that has not ended by now is likely to take minutes. */
const LONG_FETCH_MS = 3000;

export interface ServiceState {
  /** All that was given at start is embedded. */
  ready: boolean;
  /** All of it can be searched. */
  searchable: boolean;
  /** Some of it can be searched, and the rest takes too long to be waited for. */
  answersEarly: boolean;
  activity?: Progress;
  problems: string[];
}

export interface ServiceOptions extends PathOptions, FetchingOptions {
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
  state(): ServiceState;
  close(): Promise<void>;
}

export async function openService(options: ServiceOptions): Promise<Service> {
  const { settings, paths, reporter } = options;
  let [ready, searchable, answersEarly, isClosed] = [false, false, false, false];
  const own = await openServedStore(settings, reporter, () => !ready);
  const isEmpty = async (): Promise<boolean> => (await own.store.totals()).documents === 0;
  let samples: ServedStore | undefined;
  try {
    if (options.samples && paths.length === 0 && settings.store === undefined && (await isEmpty()))
      samples = await openServedStore(samplesSettings(settings), reporter, () => !ready);
  } catch (error) {
    await own.close();
    throw error;
  }
  let answering = samples ?? own;
  let problems: string[] = [];
  const { files, addresses } = splitPaths(paths, options);
  const fetching = createFetching(own, addresses, options);
  let watcher: Watcher | undefined;
  let retry: NodeJS.Timeout | undefined;

  async function sync(): Promise<void> {
    const report = await own.change((background) => background.sync(files, pathOptionsOf(options)));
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

  async function checkStart(elapsedMs: number): Promise<void> {
    const { store } = answering;
    const longMs = addresses.length > 0 ? LONG_FETCH_MS : LONG_START_MS;
    if (!answersEarly && (await store.totals()).threads > 0)
      answersEarly = elapsedMs > longMs || (await store.backlog()).terms >= LONG_BACKLOG;
    // What is fetched is embedded as it comes, after the files.
    if (!searchable && addresses.length === 0 && answering.activity()?.stage?.name === "posts") {
      await answering.warmUp();
      searchable = true;
    }
  }

  async function followStart(): Promise<void> {
    for (const started = Date.now(); !ready && !isClosed && !(searchable && answersEarly);) {
      // A failure that lasts fails the start too, and is reported there.
      await checkStart(Date.now() - started).catch(() => {});
      await sleep(START_POLL_MS, undefined, { ref: false });
    }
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
        const { watchPaths } = await import("../../../ingest/pipeline/watch.ts");
        watcher = await watchPaths({
          paths: files,
          exclude: settings.data,
          sync: syncWatched,
          warn: reporter.warn,
        });
        if (isClosed) await watcher.close();
      }
      void followStart();
      if (samples) await syncSamples(samples);
      else if (files.length > 0) await sync();
      await fetching.start();
      for (const served of [own, samples]) served?.background.giveWay();
      await answering.warmUp();
      ready = searchable = true;
      own.resume();
    },
    state: () => ({
      ready,
      searchable,
      answersEarly,
      activity: own.activity() ?? samples?.activity(),
      problems,
    }),
    async close() {
      isClosed = true;
      clearTimeout(retry);
      fetching.close();
      // First, so that the watcher does not wait for a long sync.
      own.stop();
      await Promise.all([watcher?.close(), samples?.close()]);
      await own.close();
    },
  };
}
