import { zipSync } from "fflate";

export type Dropped = File | FileSystemDirectoryEntry;

/** The server takes less than this, even packed. */
const MAX_FOLDER_BYTES = 256 * 1024 * 1024;
const MEDIA = /^(image|audio|video|font)\//;

/** Must be called while the drop is handled: afterwards the browser shows nothing of it. */
export function droppedIn({ items }: DataTransfer): Dropped[] {
  return [...items].flatMap((item): Dropped | [] => {
    const entry = item.webkitGetAsEntry();
    return entry?.isDirectory ? (entry as FileSystemDirectoryEntry) : (item.getAsFile() ?? []);
  });
}

async function* filesIn(folder: FileSystemDirectoryEntry, prefix = ""): AsyncGenerator<[string, File]> {
  const reader = folder.createReader();
  const next = (): Promise<FileSystemEntry[]> =>
    new Promise((resolve, reject) => reader.readEntries(resolve, reject));
  for (let entries = await next(); entries.length > 0; entries = await next()) {
    for (const entry of entries) {
      const name = prefix + entry.name;
      if (entry.name.startsWith(".") || entry.name === "node_modules") continue;
      if (entry.isDirectory) yield* filesIn(entry as FileSystemDirectoryEntry, `${name}/`);
      else
        yield [
          name,
          await new Promise((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject)),
        ];
    }
  }
}

/** A folder is sent as a zip of its name, so that the server sees its files together, as `quoth ingest` does. */
export async function toFile(dropped: Dropped): Promise<File> {
  if (dropped instanceof File) {
    // Sending a file that has gone would look like a lost server.
    await dropped
      .slice(0, 1)
      .arrayBuffer()
      .catch(() => {
        throw new Error("The browser cannot read this. Choose it again.");
      });
    return dropped;
  }
  const files: [string, Uint8Array][] = [];
  let size = 0;
  for await (const [name, file] of filesIn(dropped)) {
    if (MEDIA.test(file.type)) continue;
    if ((size += file.size) > MAX_FOLDER_BYTES)
      throw new Error("The folder holds more than 256 MB. Drop its parts, or use quoth ingest.");
    files.push([`./${name}`, new Uint8Array(await file.arrayBuffer())]);
  }
  if (files.length === 0) throw new Error("The folder holds no document.");
  return new File(
    [zipSync(Object.fromEntries(files), { level: 1 }) as Uint8Array<ArrayBuffer>],
    dropped.name,
  );
}
