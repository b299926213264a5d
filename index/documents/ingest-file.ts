import { createHash } from "node:crypto";
import { digest } from "../../core/digest.ts";
import type { DocumentFile } from "../../ingest/files/document-file.ts";
import { readText } from "../../ingest/files/text.ts";
import { detectFormat, type Format } from "../../ingest/readers/formats.ts";
import type { ReadOptions } from "../../ingest/readers/reader.ts";
import type { StoredDocument } from "../store/store.ts";
import { type Corrections, cutsFor } from "./corrections.ts";
import { type Indexing, INDEXING_VERSION } from "./index-threads.ts";
import { type Shard, writeDocument } from "./write-document.ts";

/** The format whose files may be flattened pages. Their bytes are kept, so that they can be cut again. */
export const TEXT_FORMAT = "text";

export type FileOptions = Pick<ReadOptions, "site" | "encoding">;

export interface FileToIngest extends FileOptions {
  file: DocumentFile;
  /** Absent for an upload. */
  path?: string;
  corrections: Corrections[];
  shard?: Shard;
  warn(message: string): void;
  /** Told about how many of the file's bytes are done. */
  onProgress?(bytes: number): void;
}

export interface FileResult {
  /** `waiting`: other shards have yet to embed their share. */
  outcome: "added" | "changed" | "unchanged" | "waiting";
  document?: StoredDocument;
  embedded: number;
}

export function documentIdOf({ path, source }: { path?: string; source: string }): string {
  return digest(16, path ?? ["upload", source]);
}

/** How to read a file: its format, and the options with any corrections of it. */
export async function planReading(
  input: Omit<FileToIngest, "shard" | "onProgress">,
): Promise<{ format: Format; options: ReadOptions }> {
  const { file, path, site, encoding, warn, corrections } = input;
  const quiet = { site, encoding, warn() {} };
  const format = await detectFormat(file, quiet);
  const documentId = documentIdOf({ path, source: file.source });
  const cuts =
    format.name === TEXT_FORMAT && corrections.length > 0
      ? cutsFor(corrections, { documentId, source: file.source, text: await readText(file, quiet) }, warn)
      : undefined;
  return { format, options: { site, encoding, cuts, warn } };
}

async function fingerprintOf(
  file: DocumentFile,
  format: Format,
  { site, encoding, cuts }: ReadOptions,
): Promise<string> {
  const hash = createHash("sha256").update(JSON.stringify([INDEXING_VERSION, site, encoding, cuts]));
  const companions = await Promise.all((format.companions ?? []).map((name) => file.sibling(name)));
  for (const one of [file, ...companions]) for await (const chunk of one?.chunks() ?? []) hash.update(chunk);
  return hash.digest("hex");
}

async function bytesOf(file: DocumentFile): Promise<Buffer> {
  const chunks: Uint8Array[] = [];
  for await (const chunk of file.chunks()) chunks.push(chunk);
  return Buffer.concat(chunks);
}

/** Brings the store's copy of one file up to date. If that fails, its last version stays. */
export async function ingestFile(indexing: Indexing, input: FileToIngest): Promise<FileResult> {
  const { file, path, shard } = input;
  const id = documentIdOf({ path, source: file.source });
  const old = await indexing.store.document(id);
  const [site, encoding] = [input.site ?? old?.site, input.encoding ?? old?.encoding];
  const { format, options } = await planReading({ ...input, site, encoding });
  const fingerprint = await fingerprintOf(file, format, options);
  if (old?.fingerprint === fingerprint) return { outcome: "unchanged", document: old, embedded: 0 };

  // A reader may take in the whole file at once, and a packed file holds more text than bytes: the lesser count is the truer.
  const done = { bytes: 0, characters: 0, embedded: 0 };
  const watched: DocumentFile = {
    ...file,
    async *chunks() {
      let bytes = 0;
      for await (const chunk of file.chunks()) {
        done.bytes = bytes += chunk.length;
        yield chunk;
      }
    },
  };
  const keepsBytes = path === undefined || format.name === TEXT_FORMAT;
  const document = await writeDocument(indexing, {
    header: { id, source: file.source, path, format: format.name, fingerprint, site, encoding },
    read: () => format.read(watched, options),
    content: async () => (keepsBytes ? bytesOf(file) : undefined),
    shard,
    onBatch({ characters, embedded }) {
      done.embedded += embedded;
      input.onProgress?.(Math.min(done.bytes, (done.characters += characters)));
    },
  });
  if (document?.threads === 0)
    input.warn(`${file.source} is empty${old?.threads ? " now, so its threads were removed" : ""}.`);
  return { outcome: !document ? "waiting" : old ? "changed" : "added", document, embedded: done.embedded };
}
