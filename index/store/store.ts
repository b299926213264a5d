import type { CleanThread } from "../../core/thread.ts";
import type { Vector } from "../../core/vectors.ts";
import type { ThreadTerms } from "../thread-terms.ts";

export interface StoredDocument {
  id: string;
  /** What people are shown: never an absolute path. */
  source: string;
  /** Where the file was read from. An upload has none. */
  path?: string;
  /** The name of the reader's format. */
  format: string;
  /** Changes whenever reading the document again could give other threads. */
  fingerprint: string;
  /** The read options that were given, kept so that a later sync need not repeat them. */
  site?: string;
  encoding?: string;
  fields?: string;
  /** Where its file is published. */
  address?: string;
  /** The `INDEXING_VERSION` that read it. 1 if not given. */
  indexingVersion?: number;
  /** What deserved a look when it was read. */
  warnings?: string[];
  /** What made its vectors. */
  model: string;
  /** As `countedThreads` counts them. */
  threads: number;
  answers: number;
  /** How many of its threads are sections of articles. */
  sections: number;
  /** Set until all of its threads are stored with all of their vectors. */
  unfinished?: {
    /** Only the start of its file is stored. */
    isPartial: boolean;
    /** No whole version of it was stored before. */
    isNew: boolean;
    /** Random, so that two commits of the same file can be told apart. */
    commit: string;
  };
}

export interface Passage {
  /** The index of its post in the thread, or `TITLE`. */
  post: number;
  /** Names the model and the text, so that equal passages share one vector. 32 hex digits. */
  key: string;
  vector: Vector;
}

export const TITLE = -1;

/** A thread with all that ranking needs. */
export interface IndexedThread {
  thread: CleanThread;
  /** Changes whenever the thread, or how it is indexed, changes. */
  hash: string;
  terms: ThreadTerms;
  passages: Passage[];
}

const UNFINISHED = "+";

/** Whether it is stored ahead of its vectors. It then has no passage, or only those of its title. */
export function lacksVectors({ hash }: Pick<IndexedThread, "hash">): boolean {
  return hash.endsWith(UNFINISHED);
}

/** The hash that a thread has once it has all its vectors. */
export function finishedHash(hash: string): string {
  return lacksVectors({ hash }) ? hash.slice(0, -UNFINISHED.length) : hash;
}

/** The hash that it has until then. */
export function unfinishedHash(hash: string): string {
  return finishedHash(hash) + UNFINISHED;
}

export interface StoredThread extends IndexedThread {
  document: Pick<StoredDocument, "id" | "source" | "model">;
  /** Its place in the document, from 0. */
  position: number;
}

/** A document's next version. Nothing of it can be seen before it is committed, and then nothing of the last. */
export interface DocumentDraft {
  /** Appends threads. Memory must not grow with their number. */
  add(threads: IndexedThread[]): Promise<void>;
  /** `content` is the file itself, for the documents whose bytes are kept. */
  commit(document: StoredDocument, content?: Uint8Array): Promise<void>;
  /** Commits the threads added so far as a version of their own, and stays open for more. */
  commitSoFar(document: StoredDocument): Promise<void>;
  /** Frees what was added. Does nothing after a commit. */
  discard(): Promise<void>;
}

export interface Totals {
  documents: number;
  threads: number;
  answers: number;
  /** The models that made the documents' vectors: more than one only while re-embedding, and then that of the most threads first. */
  models: string[];
}

export interface TermStatistics {
  threads: number;
  /** Terms in a thread, on average. */
  meanLength: number;
  /** In how many threads each term stands. Terms that stand in none are left out. */
  counts: Map<string, number>;
  /** For a term of `correctable` that stands in no thread: the commonest term one edit away, also in `counts`. */
  corrections: Map<string, string>;
}

export interface CandidateQuery {
  vector: Vector;
  terms: string[];
  /** Only threads with at least one of these, if there are any. */
  tags: string[];
  /** How many threads each of the two searches adds at most. */
  limit: number;
}

export const RECORD_KINDS = [
  "corrections",
  "feedback",
  "sources",
  "source-memory",
  "former-sections",
] as const;
export type RecordKind = (typeof RECORD_KINDS)[number];

/** All that Quoth keeps. `store.contract.ts` is the suite that every implementation passes. */
export interface Store {
  totals(): Promise<Totals>;
  /** In order of source, then id. All of them, if no page is given. */
  documents(page?: { offset: number; limit: number }): Promise<StoredDocument[]>;
  document(id: string): Promise<StoredDocument | undefined>;
  content(documentId: string): Promise<Uint8Array | undefined>;
  draftDocument(id: string): Promise<DocumentDraft>;
  /** False if there was no such document. */
  removeDocument(id: string): Promise<boolean>;

  /**
   * Gives threads that lack vectors these passages and hashes, each thread at one stroke. One that has changed, gone
   * or been finished since it was read is passed over.
   */
  fillThreads(threads: StoredThread[]): Promise<void>;
  /** Takes `unfinished` off a document. False, and nothing changes, if it is no longer stored exactly as given. */
  finishDocument(document: StoredDocument): Promise<boolean>;
  /** How many documents are unfinished, and how many terms they hold. */
  backlog(): Promise<{ documents: number; terms: number }>;

  /** Those of these threads that exist, in any order. */
  threads(ids: string[]): Promise<StoredThread[]>;
  /** A document's threads in order, all from one version of it. */
  threadsOf(documentId: string): AsyncIterable<StoredThread>;
  /** The commonest tags first. */
  tags(limit: number): Promise<{ tag: string; threads: number }[]>;

  /** The vectors that exist for these passage keys, whether saved ahead or part of a document. */
  vectors(keys: string[]): Promise<Map<string, Vector>>;
  /** Keeps vectors ahead of their document, so that an interrupted ingest need not make them again. */
  saveVectors(vectors: Map<string, Vector>): Promise<void>;

  /** Here and in `candidates`, a term may be a prefix, made by `asPrefix`. */
  termStatistics(terms: string[], correctable: string[]): Promise<TermStatistics>;
  /** A common term that starts with these characters, if any does. */
  completion(prefix: string): Promise<string | undefined>;
  /** The threads with the passages nearest to the vector, and those that BM25 puts first, each once, in any order. */
  candidates(query: CandidateQuery): Promise<StoredThread[]>;

  /** JSON values that outlive documents: what people made, and what sources remember. In order of id. */
  records(kind: RecordKind): Promise<{ id: string }[]>;
  putRecord(kind: RecordKind, record: { id: string }): Promise<void>;
  removeRecord(kind: RecordKind, id: string): Promise<void>;

  /** Does ahead of time what the next search would otherwise wait for. */
  prepare(): Promise<void>;
  close(): Promise<void>;
}
