import { createReadStream } from "node:fs";
import { readdir, realpath, stat } from "node:fs/promises";
import { dirname, join, posix, relative, sep } from "node:path";
import { isLeftOut, isWithin } from "./walk.ts";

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
  /** The file that it includes by this path. Only a file that was found in a folder on the disk has any. */
  included?(path: string): Promise<DocumentFile | undefined>;
}

/** The path counts from the file's folder, or else from the ingested folder or the one above it. It never leads out. */
async function includedFile(from: string, source: string, name: string): Promise<DocumentFile | undefined> {
  const [top = "", ...below] = source.split("/");
  if (below.length === 0) return undefined;
  const root = await realpath(join(from, ...below.map(() => "..")));
  for (const base of [dirname(from), root, dirname(root)]) {
    const path = await realpath(join(base, name)).catch(() => undefined);
    const steps = relative(root, path ?? root).split(sep);
    if (path && isWithin(path, root) && !steps.some(isLeftOut) && (await stat(path)).isFile())
      return fileOnDisk(path, posix.join(top, ...steps));
  }
}

export async function fileOnDisk(path: string, source: string): Promise<DocumentFile> {
  return {
    source,
    size: (await stat(path)).size,
    chunks: () => createReadStream(path),
    included: (name) => includedFile(path, source, name),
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
