import type { ErrorCode } from "../../core/errors.ts";
import type { Progress } from "../../core/progress.ts";
import type { Indexer } from "../../ingest/pipeline/indexer.ts";
import type { Store } from "../../index/store/store.ts";
import type { Settings } from "../quoth.ts";

/** Records are here because even a small write waits for SQLite's lock, and blocks its process meanwhile. */
export type Changes = Pick<Indexer, "sync" | "upload" | "resume" | "hasten" | "remove" | "correct"> &
  Pick<Store, "putRecord" | "removeRecord">;

export interface Call {
  id: number;
  /** Sent as a message, since other users of the machine can read a process's arguments. */
  settings: Settings;
  method: keyof Changes;
  parameters: unknown[];
}

export type News =
  | { type: "progress"; progress: Progress }
  | { type: "warning"; message: string }
  | { type: "result"; id: number; value: unknown }
  /** Only a `QuothError` has a code. */
  | { type: "failure"; id: number; code?: ErrorCode; message: string };
