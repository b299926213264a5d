import type { CleanThread } from "../../../core/thread.ts";
import { type Vector, vectorFromBytes, vectorToBytes } from "../../../core/vectors.ts";
import type { ThreadTerms } from "../../thread-terms.ts";
import type { IndexedThread, StoredThread } from "../store.ts";
import type { LiveVersion } from "./heads.ts";
import { type Change, type Entry, type Locator, PAGE } from "./remote-index.ts";
import { vectorField } from "./schema.ts";

const CONTENT_PART_BYTES = 2 * 1024 * 1024;

/** Where an entry belongs. Threads count up from position 0, and the parts of the file down from -1. */
interface Slot {
  document: string;
  version: string;
  position: number;
}

export interface ThreadEntry extends Slot {
  hash: string;
  /** As text, which OpenSearch passes through untouched. */
  json: string;
  /** Those of the title, then those of each post. */
  terms: string[];
  /** For each passage. */
  keys: string[];
  posts: number[];
}

/** Asks for an entry with its bytes. */
export const WHOLE = { _source: true, stored_fields: ["bytes"] };

/** Asks only where a thread's entry is. Even its `_id` is a stored field, and would unpack the whole entry. */
export const PLACE_ONLY = {
  stored_fields: "_none_",
  docvalue_fields: ["document", "version", "position", "id"],
  track_total_hits: false,
};

export function entryId({ version, position }: Omit<Slot, "document">): string {
  return `${version}:${position}`;
}

/** The searches that give a version's entries in order, from one position up to another. A whole page has `size`. */
export function* pagesOf(version: string, from: number, to: number, most = PAGE): Iterable<{ size: number }> {
  for (let gte = from; gte < to; gte += most) {
    const size = Math.min(most, to - gte);
    const filter = [{ term: { version } }, { range: { position: { gte, lt: gte + size } } }];
    const page = { query: { bool: { filter } }, sort: ["position"], size };
    yield page;
  }
}

/** For a result of `PLACE_ONLY`. */
export function placeOf({ fields = {} }: Entry<unknown>): Slot & Locator {
  const field = (name: string): string => String(fields[name]?.[0]);
  const place = {
    document: field("document"),
    version: field("version"),
    position: Number(field("position")),
  };
  return { ...place, id: entryId(place), routing: field("id") };
}

export function bytesOf({ fields }: Entry<unknown>): Buffer {
  return Buffer.from(fields?.bytes?.[0] ?? "", "base64");
}

/** The graph only finds candidates, so a byte a number is enough there. A cosine ignores the scale. */
export function quantized(vector: Vector): number[] {
  const largest = vector.reduce((most, value) => Math.max(most, Math.abs(value)), 0) || 1;
  return Array.from(vector, (value) => Math.round((127 * value) / largest));
}

export function threadEntry(place: Slot, { thread, hash, terms, passages }: IndexedThread): Change {
  const source: ThreadEntry = {
    ...place,
    hash,
    json: JSON.stringify(thread),
    terms: [terms.title, ...terms.posts],
    keys: passages.map(({ key }) => key),
    posts: passages.map(({ post }) => post),
  };
  const indexed = {
    kind: "thread",
    id: thread.id,
    tags: thread.tags,
    passages: passages.map(({ vector }) => ({ [vectorField(vector.length)]: quantized(vector) })),
    bytes: Buffer.concat(passages.map(({ vector }) => vectorToBytes(vector))).toString("base64"),
  };
  // All versions of a thread share a shard. A search sees each shard at one instant, so it cannot fall between them.
  return { id: entryId(place), routing: thread.id, source: { ...source, ...indexed } };
}

/** The exact vectors, in the order of the keys. */
export function vectorsOf(entry: Entry<Pick<ThreadEntry, "keys">>): Vector[] {
  const all = vectorFromBytes(bytesOf(entry));
  const { keys } = entry._source;
  const width = all.length / keys.length;
  return keys.map((_, i) => all.slice(i * width, (i + 1) * width));
}

export function termsOfEntry({ terms: [title = "", ...posts] }: Pick<ThreadEntry, "terms">): ThreadTerms {
  return { title, posts };
}

export function toStoredThread(
  entry: Entry<ThreadEntry>,
  { source, model }: Pick<LiveVersion, "source" | "model">,
): StoredThread {
  const { document, position, hash, json, keys, posts } = entry._source;
  return {
    thread: JSON.parse(json) as CleanThread,
    hash,
    terms: termsOfEntry(entry._source),
    passages: vectorsOf(entry).map((vector, i) => ({
      post: posts[i] as number,
      key: keys[i] as string,
      vector,
    })),
    document: { id: document, source, model },
    position,
  };
}

export function* contentEntries(place: Omit<Slot, "position">, content: Uint8Array): Iterable<Change> {
  for (let from = 0, position = -1; from < content.length; from += CONTENT_PART_BYTES, position--) {
    const bytes = Buffer.from(content.subarray(from, from + CONTENT_PART_BYTES)).toString("base64");
    yield { id: entryId({ ...place, position }), source: { kind: "content", ...place, position, bytes } };
  }
}
