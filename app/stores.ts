import type { Reporter } from "../core/progress.ts";
import { storeExists } from "../index/store/sqlite/database.ts";
import { openSqliteStore } from "../index/store/sqlite/sqlite-store.ts";
import type { Store } from "../index/store/store.ts";

export interface StoreSettings {
  /** The local store's folder. */
  data: string;
  /** The address of an OpenSearch index, to be used in place of the local store. */
  store?: string;
  /** The addresses of the cluster's other nodes. */
  storeNodes?: string[];
  storeUser?: string;
  storePassword?: string;
  /** A PEM file with the certificate of the cluster's CA. */
  storeCa?: string;
  /** These two apply when the index is made. */
  storeShards?: number;
  storeReplicas?: number;
}

/** False if opening the store would make a folder on this machine. */
export function mayHoldDocuments(settings: StoreSettings): boolean {
  return settings.store !== undefined || storeExists(settings.data);
}

export async function openStore(settings: StoreSettings, reporter: Reporter): Promise<Store> {
  const { warn } = reporter;
  if (settings.store === undefined) return openSqliteStore({ folder: settings.data, warn });
  const { openOpenSearchStore } = await import("../index/store/opensearch/opensearch-store.ts");
  return openOpenSearchStore({
    url: settings.store,
    nodes: settings.storeNodes,
    user: settings.storeUser,
    password: settings.storePassword,
    ca: settings.storeCa,
    shards: settings.storeShards,
    replicas: settings.storeReplicas,
    warn,
  });
}
