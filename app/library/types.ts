import type { Answer, AskOptions, Message } from "../../answer/answer.ts";
import type { Progress } from "../../core/progress.ts";
import type { Hit } from "../../search/hit.ts";
import type { ThreadView } from "../../search/thread-view.ts";
import type { QuothRetriever } from "./retriever.ts";

/** Each means what the flag of the same name does. */
export interface QuothOptions {
  /** The store's folder, which is made if need be. `.quoth` if not given. */
  data?: string;
  /** An OpenSearch index, in place of the local store: `http(s)://HOST:PORT/INDEX`. */
  store?: string;
  storeNodes?: string[];
  storeUser?: string;
  storePassword?: string;
  storeCa?: string;
  /** The embedding model. */
  model?: string;
  /** The folder that models are cached in. */
  models?: string;
  threads?: number;
  /** From 0 to 1, and 0.5 if not given. More of it refuses more, and is sure less often. */
  caution?: number;
  /** `PROVIDER:MODEL`, to have answers written rather than quoted. */
  llm?: string;
  llmUrl?: string;
  /** In seconds. */
  llmTimeout?: number;
  /** In tokens. */
  llmBudget?: number;
  /** The model that checks written sentences: a name on the hub, a folder, or `none`. */
  entailmentModel?: string;
  /** A folder of your own prompt templates. */
  prompts?: string;
  /** The library prints nothing by itself. */
  onProgress?(progress: Progress): void;
  onWarning?(message: string): void;
}

/** Counts are of documents, but for `embedded`, which is of passages. */
export interface IngestReport {
  added: number;
  changed: number;
  unchanged: number;
  removed: number;
  embedded: number;
  /** What each added or changed document gave. */
  read: { source: string; questions: number; sections: number }[];
  passedOver: { source: string; reason: string }[];
  /** Each of these keeps its last good version. */
  failed: { source: string; message: string }[];
}

/** Each means what the flag of the same name does. */
export interface IngestOptions {
  site?: string;
  encoding?: string;
  fields?: string;
  baseUrl?: string;
  exclude?: string[];
  /** The rest are for addresses. */
  since?: string;
  limit?: number;
  refetch?: boolean;
  kind?: "discourse" | "github" | "stack-exchange" | "site";
  api?: string;
}

export interface SearchOptions {
  /** From 1 to 100. 10 if not given. */
  k?: number;
  /** Only threads with at least one of these. */
  tags?: string[];
}

export interface Quoth {
  /** Adds, changes and removes documents to match these files, folders and web addresses. A bad file or an outage is reported, not thrown. */
  ingest(paths: string | string[], options?: IngestOptions): Promise<IngestReport>;
  /** Best first, one hit for each post. */
  search(query: string, options?: SearchOptions): Promise<Hit[]>;
  ask(question: string, options?: AskOptions & { history?: Message[]; tags?: string[] }): Promise<Answer>;
  thread(threadId: string): Promise<ThreadView>;
  /** The same search, as a LangChain retriever. */
  asRetriever(options?: SearchOptions): QuothRetriever;
  /** Waits for the calls that are under way. May be called again. */
  close(): Promise<void>;
}
