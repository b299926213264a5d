/** How far a long task has come. `done` and `total` are in the same unit, usually bytes. */
export interface Progress {
  task: "download" | "ingest";
  done: number;
  total: number;
  /** The model or document in hand. */
  subject: string;
}

/** Where news goes that is not a result. */
export interface Reporter {
  progress(progress: Progress): void;
  warn(message: string): void;
}

export const silentReporter: Reporter = { progress() {}, warn() {} };
