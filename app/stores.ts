import type { Reporter } from "../index/progress.ts";
import { storeExists } from "../index/store/sqlite/database.ts";
import { openSqliteStore } from "../index/store/sqlite/sqlite-store.ts";
import type { Store } from "../index/store/store.ts";

export interface StoreSettings {
  /** The local store's folder. */
  data: string;
  /** The address of an OpenSearch index, to be used in place of the local store. */
  store?: string;
}

/** False if opening the store would make a folder on this machine. */
export function mayHoldDocuments(settings: StoreSettings): boolean {
  return settings.store !== undefined || storeExists(settings.data);
}

export async function openStore(settings: StoreSettings, reporter: Reporter): Promise<Store> {
  return openSqliteStore({ folder: settings.data, warn: reporter.warn });
}
