import { afterEach, expect, vi } from "vitest";
import { guard } from "../../sources/testing/loopback-only.js";
import { closeServers } from "../../sources/testing/server.ts";
import { openTestQuoth } from "../../../testing/workspace.ts";
import { documentsOf, listSources, removeSource, sourceRecords } from "../sources.ts";
import { syncSource } from "../sync-source.ts";

/** One real store and model for a test file, and a clock that skips every wait. */
export async function openFetching() {
  const quoth = await openTestQuoth();
  const { store } = quoth;
  const seen = { warnings: [], progress: [], waits: [] };
  const reporter = {
    warn: (message) => seen.warnings.push(message),
    progress: (one) => seen.progress.push(one),
  };
  let skipped = 0;
  const clock = {
    now: () => Date.now() + skipped,
    skip: (ms) => void (skipped += ms),
    sleep: async (ms) => clock.skip(seen.waits[seen.waits.push(ms) - 1]),
  };
  afterEach(async () => {
    closeServers();
    vi.unstubAllEnvs();
    for (const record of await sourceRecords(store)) await removeSource(store, record);
    expect(guard.refused).toEqual([]);
  });

  async function threadsOf({ address }) {
    const threads = [];
    for (const { id } of (await documentsOf(store, address.replace(/\/$/, ""))).values())
      for await (const { thread } of store.threadsOf(id)) threads.push(thread);
    return threads;
  }

  return {
    ...{ quoth, seen, clock, threadsOf },
    /** Forgets the requests and the news of the run before. */
    sync(service, { replyMs, ...options } = {}) {
      for (const list of [service.requests, ...Object.values(seen)]) list.length = 0;
      return syncSource({ ...quoth, reporter, clock, replyMs }, service.address, options);
    },
    linksOf: async (service) => (await threadsOf(service)).map(({ url }) => url).sort(),
    statusOf: async () => (await listSources(store))[0],
  };
}
