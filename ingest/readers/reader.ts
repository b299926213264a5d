import type { Cut, Thread } from "../../core/thread.ts";
import type { DocumentFile } from "../files/document-file.ts";

export interface ReadOptions {
  /** The Stack Exchange site that a dump came from, such as `unix.stackexchange.com`, for links. */
  site?: string;
  /** The code page of files that do not mark theirs, such as `windows-1251`. */
  encoding?: string;
  /** Which fields of records hold what, such as `question=Summary,answer=Comment`. */
  fields?: string;
  /** Where the document was fetched from, or where its file is published. Its links are made from this. */
  address?: string;
  /** A person's cuts of a flattened page, which replace the tagger's. */
  cuts?: Cut[];
  /** Told of what was read but deserves a look. */
  warn(message: string): void;
}

/** Yields a file's threads in order, or throws a `QuothError` that names the file and its line or row. */
export type Reader = (file: DocumentFile, options: ReadOptions) => AsyncIterable<Thread>;
