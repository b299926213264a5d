import { QuothError } from "../../core/errors.ts";
import { storeExists } from "../../index/store/sqlite/database.ts";
import { openSqliteStore } from "../../index/store/sqlite/sqlite-store.ts";
import type { Store } from "../../index/store/store.ts";
import { allThreads } from "../stored-documents.ts";

const QUERIES = 200;

/** What the benchmarks need to know of a store. */
export interface StoreFacts {
  data: string;
  model: string;
  threads: number;
  answers: number;
  /** Titles from all over the store, each once. */
  queries: string[];
}

export async function withLocalStore<T>(folder: string, work: (store: Store) => Promise<T>): Promise<T> {
  const store = await openSqliteStore({ folder, warn: console.error });
  try {
    return await work(store);
  } finally {
    await store.close();
  }
}

export async function readFacts(data: string): Promise<StoreFacts> {
  const empty = new QuothError("not_found", `There are no documents in ${data}. Name a store that has some.`);
  if (!storeExists(data)) throw empty;
  return withLocalStore(data, async (store) => {
    const {
      threads,
      answers,
      models: [model],
    } = await store.totals();
    if (!model || threads === 0) throw empty;
    const step = Math.max(1, Math.floor(threads / QUERIES));
    const titles = new Set<string>();
    let place = 0;
    for await (const { thread } of allThreads(store))
      if (place++ % step === 0 && thread.title) titles.add(thread.title);
    return { data, model, threads, answers, queries: [...titles].slice(0, QUERIES) };
  });
}
