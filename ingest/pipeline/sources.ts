import { digest } from "../../core/digest.ts";
import { QuothError } from "../../core/errors.ts";
import { nameOf, parseAddress } from "../sources/address.ts";
import type { Location } from "../sources/locate.ts";
import type { Pause } from "../sources/pacer.ts";
import type { Memory, Part } from "../sources/source.ts";
import type { Store, StoredDocument } from "../../index/store/store.ts";

/** A source as people are shown it. Times are ISO 8601. */
export interface SourceStatus {
  address: string;
  kind?: Location["kind"];
  documents: number;
  /** When a run last ended with all of it fetched. */
  syncedAt?: string;
  /** Why the last run failed, if it did. */
  error?: string;
}

/** Small, since every status reads it. The source's `Memory` is a record of its own, with the same id. */
export interface SourceRecord extends SourceStatus {
  id: string;
  api?: string;
  /** `keys` names the keys that were set, since another key has another quota. */
  pause?: Pause & { keys: string };
}

type MemoryRecord = Omit<Memory, "parts"> & { id: string; parts: [string, Part][] };

export const sourceIdOf = (address: string): string => digest(16, address);

/** A fetched document's `path`. No file's starts so, and no source's name holds a `#`. */
export const pathOfPart = (address: string, key: string): string => `${address}#${key}`;

export async function sourceRecords(store: Store): Promise<SourceRecord[]> {
  return (await store.records("sources")) as SourceRecord[];
}

export async function listSources(store: Store): Promise<SourceStatus[]> {
  const records = await sourceRecords(store);
  return records
    .map(({ id, api, pause, ...status }) => status)
    .sort((a, b) => (a.address < b.address ? -1 : 1));
}

/** A source's documents, by their keys. */
export async function documentsOf(store: Store, address: string): Promise<Map<string, StoredDocument>> {
  const prefix = pathOfPart(address, "");
  const own = (await store.documents()).filter(({ path }) => path?.startsWith(prefix));
  return new Map(own.map((document) => [document.path!.slice(prefix.length), document]));
}

export async function loadMemory(store: Store, sourceId: string): Promise<Memory> {
  const records = (await store.records("source-memory")) as MemoryRecord[];
  const { id, parts, ...rest } = records.find((one) => one.id === sourceId) ?? { id: sourceId, parts: [] };
  return { ...rest, parts: new Map(parts) };
}

export async function saveMemory(store: Store, id: string, memory: Memory): Promise<void> {
  const record: MemoryRecord = { ...memory, id, parts: [...memory.parts] };
  await store.putRecord("source-memory", record);
}

export async function findSource(store: Store, given: string): Promise<SourceRecord> {
  const address = nameOf(parseAddress(given));
  const found = (await sourceRecords(store)).find((record) => record.address === address);
  if (found) return found;
  throw new QuothError("not_found", `The store has no source ${address}. quoth status shows what it has.`);
}

/** Returns how many documents went with it. Its record goes last, so that this can be run again after a crash. */
export async function removeSource(store: Store, { id, address }: SourceRecord): Promise<number> {
  await store.removeRecord("source-memory", id);
  const documents = await documentsOf(store, address);
  for (const document of documents.values()) await store.removeDocument(document.id);
  await store.removeRecord("sources", id);
  return documents.size;
}
