export type ErrorCode =
  /** The caller asked for something that makes no sense. */
  | "invalid_request"
  | "not_found"
  /** A file of a kind that Quoth does not read: passed over in a folder, an error when named. */
  | "unsupported_file"
  /** A file of a known kind that is broken or ambiguous. */
  | "bad_file"
  | "too_large"
  /** The store is missing, foreign, damaged, or cannot be written. */
  | "bad_store"
  /** Something that Quoth needs cannot be reached just now. */
  | "unavailable";

/** A failure that a user can mend. Its message is one line that names the cause and the way out. */
export class QuothError extends Error {
  override name = "QuothError";
  /** Plain data that helps a client to mend it. */
  declare readonly details?: object;

  constructor(
    readonly code: ErrorCode,
    message: string,
    options?: ErrorOptions & { details?: object },
  ) {
    super(message, options);
    if (options?.details) this.details = options.details;
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The `code` of a system or SQLite error, such as `ENOENT` or `SQLITE_FULL`. */
export function codeOf(error: unknown): string | undefined {
  if (!(error instanceof Error)) return undefined;
  const { sqliteCodeName, code } = error as { sqliteCodeName?: string; code?: unknown };
  return sqliteCodeName ?? (typeof code === "string" ? code : undefined);
}
