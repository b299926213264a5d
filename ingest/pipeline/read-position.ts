import { gunzipped } from "../files/bytes.ts";
import type { DocumentFile } from "../files/document-file.ts";

export interface WatchedReading {
  /** The file to hand to a reader. */
  open(): Promise<DocumentFile>;
  /** How many of the file's own bytes are done once threads of this many characters are. */
  bytesFor(characters: number): number;
}

function counted(file: DocumentFile, onBytes: (bytes: number) => void): DocumentFile {
  return {
    ...file,
    async *chunks() {
      let bytes = 0;
      for await (const chunk of file.chunks()) {
        onBytes((bytes += chunk.length));
        yield chunk;
      }
    },
  };
}

/** A reader may take in the whole file at once, so its place in the file alone would say that all is done. */
export function watchReading(file: DocumentFile): WatchedReading {
  let [stored, unpacked] = [0, 0];
  return {
    open: async () =>
      counted(await gunzipped(counted(file, (bytes) => (stored = bytes))), (bytes) => (unpacked = bytes)),
    bytesFor: (characters) =>
      file.parts ? Math.min(file.size, characters) : stored * Math.min(1, characters / (unpacked || 1)),
  };
}
