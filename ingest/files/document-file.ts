import { createReadStream } from "node:fs";
import { readdir, stat } from "node:fs/promises";
import { dirname, join, posix } from "node:path";

/** A document's bytes, from the disk or from an upload. */
export interface DocumentFile {
  /** What people are shown: never an absolute path, and ending in the file's name. */
  source: string;
  size: number;
  /** Where it was fetched from, if it was. */
  address?: string;
  /** The bytes from the start. May be called again. */
  chunks(): AsyncIterable<Uint8Array> | Iterable<Uint8Array>;
  /** The files that it was joined from, where several make one document. */
  parts?: DocumentFile[];
  /** The file of this name, in any letter case, in the same folder. */
  sibling(name: string): Promise<DocumentFile | undefined>;
}

export async function fileOnDisk(path: string, source: string): Promise<DocumentFile> {
  return {
    source,
    size: (await stat(path)).size,
    chunks: () => createReadStream(path),
    async sibling(name) {
      const folder = dirname(path);
      const found = (await readdir(folder)).find((entry) => entry.toLowerCase() === name.toLowerCase());
      return found ? fileOnDisk(join(folder, found), posix.join(posix.dirname(source), found)) : undefined;
    },
  };
}

export function fileInMemory(source: string, bytes: Uint8Array): DocumentFile {
  return { source, size: bytes.length, chunks: () => [bytes], sibling: async () => undefined };
}
