import type { QuothError } from "../../core/errors.ts";
import { type DocumentFile, fileInMemory } from "../files/document-file.ts";
import type { Http } from "./http.ts";

/** What is remembered of one thread or page. */
export interface Part {
  /** Differs when the service has another version of it. Absent until it has been fetched. */
  version?: string;
  /** In a list: its last activity. On a site: when it was last fetched. */
  time?: number;
  /** The last sweep that met it. */
  sweep?: number;
  /** It must be asked for, whatever a list says. */
  isDue?: boolean;
  /** The store has a document of it. */
  isStored?: boolean;
  /** On a site: how many links it lies from the start, and what its last reply said of itself. */
  depth?: number;
  etag?: string;
  modified?: string;
  digest?: string;
}

/**
 * What a source carries from one run to the next, as plain data. The source changes it as it goes, and it may be
 * saved after any change that the source yields: so it never counts as done what has yet to be yielded.
 */
export interface Memory {
  parts: Map<string, Part>;
  /** A sweep goes over the whole source, and may take several runs. */
  sweep?: { number: number; startedAt: number; isOpen: boolean; bounds: string; cursor?: unknown };
  /** The last activity that has been dealt with. */
  newest?: number;
  /** How many threads the service last said that it has, and when a fall in that last started a sweep. */
  count?: number;
  recountedAt?: number;
  /** Some of it was fetched with a key. */
  hadKey?: boolean;
}

/** News of the part with this `key`. */
export type Change = { key: string } & (
  | { file: DocumentFile; encoding?: string }
  /** The service has said so. */
  | { isGone: true }
  /** It keeps its last version. */
  | { fault: QuothError }
  | { passedOver: string }
);

export interface SourceContext {
  address: URL;
  /** The root of the service's API, where that is not the address. */
  api?: string;
  http: Http;
  memory: Memory;
  /** Only what has been active since this time. */
  since?: number;
  /** At most this many threads or pages. */
  limit?: number;
  warn(message: string): void;
  /** `total` is an estimate, and absent where the service gives none. */
  onProgress(done: number, total?: number): void;
}

/** Yields what differs from `memory`, or throws a `QuothError`. `ingest/pipeline/source.contract.ts` is the suite that each passes. */
export type Source = (context: SourceContext) => AsyncIterable<Change>;

/** The end of `name` chooses the reader, and `address` is where its citations lead. */
export function fetchedFile(name: string, address: string, bytes: Uint8Array): DocumentFile {
  return { ...fileInMemory(name, bytes), address };
}

export function fetchedJson(name: string, address: string, value: unknown): DocumentFile {
  return fetchedFile(`${name}.json`, address, Buffer.from(JSON.stringify(value)));
}
