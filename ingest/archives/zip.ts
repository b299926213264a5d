import { isUtf8 } from "node:buffer";
import { crc32 } from "node:zlib";
import yauzl, { type Entry, type ZipFile } from "yauzl";
import { readBytes } from "../files/bytes.ts";
import type { DocumentFile } from "../files/document-file.ts";
import { badFile, damagedFile, unsupportedFile } from "../files/file-errors.ts";
import { MAX_BYTES } from "../files/limits.ts";
import type { Allowance, ArchiveEntry } from "./entry.ts";

const UTF8_FLAG = 0x800;
const [FILE_KIND, LINK] = [0o170000, 0o120000];
const [STORED, DEFLATED] = [0, 8];

/** Many programs write UTF-8 without saying so. */
function nameOf({ fileNameRaw, generalPurposeBitFlag, extraFields }: Entry): string {
  const flags = generalPurposeBitFlag | (isUtf8(fileNameRaw) ? UTF8_FLAG : 0);
  return yauzl.getFileNameLowLevel(flags, fileNameRaw, extraFields, false);
}

/** yauzl stops an entry at the size that it declares. */
async function* inflated(zip: ZipFile, entry: Entry, source: string): AsyncGenerator<Buffer> {
  if (entry.isEncrypted())
    throw badFile({ source }, "it is locked with a password. Pack it again without one.");
  if (![STORED, DEFLATED].includes(entry.compressionMethod))
    throw unsupportedFile(
      { source },
      "packed by a rare method",
      "Unpack the archive, and ingest the folder.",
    );
  let checksum = 0;
  try {
    for await (const chunk of (await zip.openReadStreamPromise(entry)) as AsyncIterable<Buffer>) {
      checksum = crc32(chunk, checksum);
      yield chunk;
    }
    if (checksum !== entry.crc32) throw new Error("its checksum is wrong");
  } catch (error) {
    throw damagedFile({ source }, error);
  }
}

export async function listZip(file: DocumentFile, allow: Allowance): Promise<ArchiveEntry[]> {
  const bytes = await readBytes(file, MAX_BYTES.archive);
  const zip = await yauzl.fromBufferPromise(bytes, { decodeStrings: false });
  const entries: ArchiveEntry[] = [];
  for await (const entry of zip.eachEntry()) {
    allow(entry.uncompressedSize);
    const name = nameOf(entry);
    if (name.endsWith("/") || ((entry.externalFileAttributes >>> 16) & FILE_KIND) === LINK) continue;
    entries.push({
      name,
      size: entry.uncompressedSize,
      chunks: () => inflated(zip, entry, `${file.source}/${name}`),
    });
  }
  return entries;
}
