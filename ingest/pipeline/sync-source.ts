import { counted } from "../../core/counted.ts";
import { QuothError } from "../../core/errors.ts";
import type { Reporter } from "../../core/progress.ts";
import { nameOf, parseAddress } from "../sources/address.ts";
import { createHttp, type HttpOptions } from "../sources/http.ts";
import { keysThatAreSet } from "../sources/keys.ts";
import { locate, SOURCES } from "../sources/locate.ts";
import type { Change, Memory } from "../sources/source.ts";
import type { Store } from "../../index/store/store.ts";
import { type FetchOptions, sinceTime } from "./fetch-options.ts";
import { type Indexing, INDEXING_VERSION } from "./index-threads.ts";
import {
  documentsOf,
  loadMemory,
  saveMemory,
  sourceIdOf,
  type SourceRecord,
  sourceRecords,
} from "./sources.ts";
import { type Previewing, storeChanges } from "./store-changes.ts";
import { emptyReport } from "./reports.ts";
import type { SyncReport } from "./sync.ts";

/** The store has the last word: a document may have been removed by hand, or stored just before a crash. */
async function recall(store: Store, { id, address }: SourceRecord, refetch?: boolean): Promise<Memory> {
  const memory = await loadMemory(store, id);
  const documents = await documentsOf(store, address);
  for (const key of documents.keys()) if (!memory.parts.has(key)) memory.parts.set(key, { isDue: true });
  for (const [key, part] of memory.parts) {
    const document = documents.get(key);
    if (document ? (document.indexingVersion ?? 1) < INDEXING_VERSION : part.isStored) part.isDue = true;
    part.isStored = document && true;
    if (refetch) delete part.version;
  }
  if (refetch && memory.sweep) memory.sweep.bounds = "";
  return memory;
}

/** Adds, changes and removes documents to match what is at an address. A failure of the source is reported, not thrown. */
export async function syncSource(
  context: Indexing & { reporter: Reporter } & Pick<HttpOptions, "clock" | "replyMs">,
  given: string,
  options: FetchOptions & Previewing,
): Promise<SyncReport> {
  const { store, reporter, clock, replyMs } = context;
  const { warn } = reporter;
  const url = parseAddress(given);
  const address = nameOf(url);
  const id = sourceIdOf(address);
  const record = (await sourceRecords(store)).find((one) => one.id === id) ?? { id, address, documents: 0 };
  const memory = await recall(store, record, options.refetch);
  const countStored = (): number => [...memory.parts.values()].filter(({ isStored }) => isStored).length;
  const keys = keysThatAreSet().join();
  const http = createHttp({
    warn,
    clock,
    replyMs,
    pause: record.pause?.keys === keys ? record.pause : undefined,
  });
  const report = emptyReport();
  const fail = (message: string): void => void report.failed.push({ source: address, message });
  const label = address.replace(/^\w+:\/\//, "");

  function onProgress(done: number, total?: number): void {
    const left = total && total > done ? total - done : undefined;
    const subject = `${label}, ${left ? `${counted(left, record.kind === "site" ? "page" : "thread")} left` : `${done} so far`}`;
    reporter.progress({ task: "ingest", done, total: left ? done + left : 0, subject });
  }

  async function saveRecord(): Promise<void> {
    const pause = http.pause();
    await store.putRecord(
      "sources",
      Object.assign(record, { documents: countStored(), pause: pause && { ...pause, keys } }),
    );
  }

  async function* changes(): AsyncGenerator<Change> {
    try {
      // Once it has given documents, what it is stays settled: a forum that is down for a day is no site.
      const isSettled = countStored() > 0 && (options.kind ?? record.kind) === record.kind;
      const known = isSettled ? record : undefined;
      const { kind, api } = await locate(url, http, {
        kind: options.kind ?? known?.kind,
        api: options.api?.replace(/\/$/, "") ?? known?.api,
      });
      if (record.kind && kind !== record.kind) {
        if (countStored() > 0)
          throw new QuothError(
            "unavailable",
            `${address} was fetched as ${record.kind}. To fetch it as ${kind}, run quoth remove on it first.`,
          );
        memory.parts.clear();
        delete memory.sweep;
      }
      Object.assign(record, { kind, api });
      await saveRecord();
      const { source } = await SOURCES[kind]();
      const since = options.since === undefined ? undefined : sinceTime(options.since, http.now());
      yield* source({ address: url, api, http, memory, since, limit: options.limit, warn, onProgress });
    } catch (error) {
      if (!(error instanceof QuothError) || error.code === "bad_store") throw error;
      fail(error.message);
    }
  }

  try {
    await storeChanges(context, changes(), {
      ...{ address, memory, report, preview: options.preview },
      async save() {
        await saveRecord();
        await saveMemory(store, id, memory);
      },
    });
  } finally {
    reporter.progress({ task: "ingest", done: 1, total: 1, subject: label });
    await http.close();
  }

  if (record.documents === 0 && report.failed.length === 0 && options.since === undefined)
    fail(`${address} holds nothing that Quoth may read. Check the address.`);
  report.unchanged = record.documents - report.added - report.changed;
  record.error = report.failed.at(-1)?.message;
  if (!record.error) record.syncedAt = new Date(http.now()).toISOString();
  await saveRecord();
  return report;
}
