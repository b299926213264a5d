import { pipeline, Readable } from "node:stream";
import { deflateRawSync, inflateRawSync } from "node:zlib";
import { extract } from "tar-stream";
import { gunzipped, smallChunks } from "../files/bytes.ts";
import type { DocumentFile } from "../files/document-file.ts";
import { tooLarge } from "../files/file-errors.ts";
import { MAX_BYTES } from "../files/limits.ts";
import type { Allowance, ArchiveEntry } from "./entry.ts";

/** Room for the headers of as many entries as are allowed. */
const HEADER_BYTES = 128 * 1024 * 1024;

/** Padding and headers belong to no entry, so the stream has a bound of its own. */
async function* bounded(file: DocumentFile): AsyncGenerator<Buffer> {
  let size = 0;
  for await (const chunk of smallChunks(await gunzipped(file))) {
    if ((size += chunk.length) > MAX_BYTES.unpackedArchive + HEADER_BYTES)
      throw tooLarge({ source: file.source, at: "once unpacked" }, MAX_BYTES.unpackedArchive);
    yield chunk;
  }
}

/** A tar file can only be read from its start, so its entries are kept in memory, packed again piece by piece. */
export async function listTar(file: DocumentFile, allow: Allowance): Promise<ArchiveEntry[]> {
  if (file.size > MAX_BYTES.archive) throw tooLarge(file, MAX_BYTES.archive);
  const entries: ArchiveEntry[] = [];
  const tar = extract({ allowUnknownFormat: true });
  // The pipeline passes a read error on to the stream that is iterated here.
  pipeline(Readable.from(bounded(file)), tar, () => {});
  for await (const entry of tar) {
    const { name, type, size = 0 } = entry.header;
    allow(size);
    const pieces: Buffer[] = [];
    // zlib's result is a view of a larger buffer, which the copy lets go.
    for await (const chunk of entry) pieces.push(Buffer.from(deflateRawSync(chunk as Buffer, { level: 1 })));
    if (type !== "file") continue;
    entries.push({
      name,
      size,
      *chunks() {
        for (const piece of pieces) yield inflateRawSync(piece);
      },
    });
  }
  return entries;
}
