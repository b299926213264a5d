import { createHash } from "node:crypto";
import { digest } from "../../core/digest.ts";
import type { Thread } from "../../core/thread.ts";
import type { DocumentFile } from "../files/document-file.ts";
import { readText } from "../files/text.ts";
import { addressOfFile } from "../files/base-url.ts";
import { includingText } from "../readers/prose/includes.ts";
import { detectFormat, type Format } from "../readers/formats.ts";
import type { ReadOptions } from "../readers/reader.ts";
import { AUTOMATIC } from "../readers/records/chosen-fields.ts";
import type { StoredDocument } from "../../index/store/store.ts";
import { type Corrections, cutsFor } from "./corrections.ts";
import { keepFormerSections } from "./former-sections.ts";
import { FIRST_WITH_ARTICLES, type Indexing, INDEXING_VERSION } from "./index-threads.ts";
import { watchReading } from "./read-position.ts";
import { type Shard, writeDocument } from "./write-document.ts";

/** The format whose files may be flattened pages. Their bytes are kept, so that they can be cut again. */
export const TEXT_FORMAT = "text";

const RECORD_FORMATS = ["threads", "json", "yaml", "csv", "xlsx"];
const INCLUDING_FORMATS = [TEXT_FORMAT, "markdown"];
const MAX_KEPT_WARNINGS = 10;

export type FileOptions = Pick<ReadOptions, "site" | "encoding" | "fields">;

export interface FileToIngest extends FileOptions {
  file: DocumentFile;
  /** Absent for an upload. */
  path?: string;
  /** Where the folder that it was found in is published, or `NO_BASE_URL`. */
  baseUrl?: string;
  corrections: Corrections[];
  shard?: Shard;
  /** Stores the text ahead of its vectors, and leaves the rest to `finishDocuments`. */
  defers?: boolean;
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
  input: Omit<FileToIngest, "shard" | "onProgress"> & Pick<ReadOptions, "address">,
): Promise<{ format: Format; options: ReadOptions }> {
  const { file, path, site, encoding, address, warn, corrections } = input;
  const quiet = { site, encoding, warn() {} };
  const format = await detectFormat(file, quiet);
  const documentId = documentIdOf({ path, source: file.source });
  const cuts =
    format.name === TEXT_FORMAT && corrections.length > 0
      ? cutsFor(corrections, { documentId, source: file.source, text: await readText(file, quiet) }, warn)
      : undefined;
  const fields =
    RECORD_FORMATS.includes(format.name) && input.fields !== AUTOMATIC ? input.fields : undefined;
  return { format, options: { site, encoding, fields, address, cuts, warn } };
}

export async function fingerprintOf(
  file: DocumentFile,
  format: Format,
  options: ReadOptions,
  version = INDEXING_VERSION,
): Promise<string> {
  const { site, encoding, fields = "", cuts, address = "" } = options;
  const hash = createHash("sha256").update(
    JSON.stringify([version, site, encoding, cuts]) + fields + address,
  );
  if (version >= FIRST_WITH_ARTICLES && INCLUDING_FORMATS.includes(format.name))
    hash.update(await includingText(file, options));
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
  const { file, path, shard, defers } = input;
  const id = documentIdOf({ path, source: file.source });
  const old = await indexing.store.document(id);
  const [site, encoding] = [input.site ?? old?.site, input.encoding ?? old?.encoding];
  const warnings: string[] = [];
  function warn(message: string): void {
    if (warnings.includes(message)) return;
    if (warnings.length < MAX_KEPT_WARNINGS) warnings.push(message);
    input.warn(message);
  }
  const { format, options } = await planReading({
    ...input,
    site,
    encoding,
    fields: input.fields ?? old?.fields,
    address: input.baseUrl === undefined ? old?.address : addressOfFile(file.source, input.baseUrl),
    warn,
  });
  const fingerprint = await fingerprintOf(file, format, options);
  const outcome = !old || old.unfinished?.isNew ? "added" : "changed";
  if (old?.fingerprint === fingerprint) {
    if (!old.unfinished) return { outcome: "unchanged", document: old, embedded: 0 };
    if (defers && !old.unfinished.isPartial) return { outcome, document: old, embedded: 0 };
  }

  if (old) await keepFormerSections(indexing.store, old);
  const done = { characters: 0, embedded: 0 };
  const watched = watchReading(file);
  async function* read(): AsyncGenerator<Thread> {
    let isEmpty = true;
    for await (const thread of format.read(await watched.open(), options)) {
      isEmpty = false;
      yield thread;
    }
    const problem = file.size < 4 ? "is empty" : "gave no text";
    if (isEmpty) warn(`${file.source} ${problem}${old?.threads ? " now, so its threads were removed" : ""}.`);
  }
  const keepsBytes = path === undefined || format.name === TEXT_FORMAT;
  const document = await writeDocument(indexing, {
    header: {
      ...{
        id,
        source: file.source,
        path,
        format: format.name,
        fingerprint,
        indexingVersion: INDEXING_VERSION,
      },
      // The reader fills `warnings` before the header is stored.
      ...{ site, encoding, fields: options.fields, address: options.address, warnings },
    },
    read,
    content: keepsBytes ? () => bytesOf(file) : undefined,
    ...{ old, shard, defers },
    onBatch({ characters, embedded }) {
      done.embedded += embedded;
      input.onProgress?.(watched.bytesFor((done.characters += characters)));
    },
  });
  return { outcome: document ? outcome : "waiting", document, embedded: done.embedded };
}
