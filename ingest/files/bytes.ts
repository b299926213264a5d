import { pipeline, Readable } from "node:stream";
import { createGunzip } from "node:zlib";
import { codeOf, messageOf } from "../../core/errors.ts";
import type { DocumentFile } from "./document-file.ts";
import { badFile, tooLarge } from "./file-errors.ts";

const CHUNK_BYTES = 64 * 1024;
const HEAD_BYTES = CHUNK_BYTES;

/** The file in pieces of a bounded size, even when it came as one upload. */
export async function* smallChunks(file: DocumentFile): AsyncGenerator<Buffer> {
  for await (const chunk of file.chunks()) {
    const bytes = Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length);
    for (let start = 0; start < bytes.length; start += CHUNK_BYTES) {
      yield bytes.subarray(start, start + CHUNK_BYTES);
    }
  }
}

/** The first 64 kB, or all of a smaller file. */
export async function readHead(file: DocumentFile): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of smallChunks(file)) {
    chunks.push(chunk);
    if ((size += chunk.length) >= HEAD_BYTES) break;
  }
  return Buffer.concat(chunks, Math.min(size, HEAD_BYTES));
}

export async function readBytes(file: DocumentFile, limit: number): Promise<Buffer> {
  if (file.size > limit) throw tooLarge(file, limit);
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of file.chunks()) {
    // `file.size` says nothing of what a gzip file unpacks to.
    if ((size += chunk.length) > limit) throw tooLarge(file, limit);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** The file itself, or what it unpacks to when it is gzipped. */
export async function gunzipped(file: DocumentFile): Promise<DocumentFile> {
  const head = await readHead(file);
  if (head[0] !== 0x1f || head[1] !== 0x8b) return file;
  return {
    source: file.source,
    size: file.size,
    sibling: (name) => file.sibling(name),
    included: file.included,
    async *chunks() {
      try {
        // The pipeline passes a read error on to the stream that is iterated here.
        yield* pipeline(
          Readable.from(file.chunks(), { objectMode: false }),
          createGunzip({ chunkSize: CHUNK_BYTES }),
          () => {},
        );
      } catch (error) {
        if (!codeOf(error)?.startsWith("Z_")) throw error;
        throw badFile(file, `the gzip data is damaged (${messageOf(error)}). Copy or pack it again.`, error);
      }
    },
  };
}
