import type { LanguageShare } from "../core/language.ts";
import { gunzipped } from "./files/bytes.ts";
import { type DocumentFile, fileOnDisk } from "./files/document-file.ts";
import { streamText } from "./files/text.ts";
import { listFiles } from "./files/walk.ts";
import { findDocuments } from "./find-documents.ts";
import { languageShares, looksEnglish, openingsOf, spreadOver } from "../text/language.ts";
import { detectFormat } from "./readers/formats.ts";
import type { ReadOptions } from "./readers/reader.ts";
import type { PlacedFile } from "./readers/related-files.ts";

const SAMPLED = { files: 12, documents: 24, threads: 20 };
/** Some readers go through a whole file before its first thread. A larger one is judged by its first bytes. */
const MOST_PARSED_BYTES = 4_000_000;
const BINARY_FORMATS = ["pdf", "docx", "xlsx"];

type Options = Pick<ReadOptions, "encoding" | "fields">;

async function startOf(file: DocumentFile, options: ReadOptions): Promise<string> {
  for await (const text of streamText(await gunzipped(file), options)) return text;
  return "";
}

async function sampleOf(file: DocumentFile, { encoding, fields }: Options): Promise<string> {
  const options = { encoding, fields, warn() {} };
  const format = await detectFormat(file, options);
  const start = BINARY_FORMATS.includes(format.name) ? "" : await startOf(file, options);
  // Plain text is all prose, and its reader would run the tagger.
  if (format.name === "text" || file.size > MOST_PARSED_BYTES || looksEnglish(start)) return start;
  return openingsOf(format.read(file, options), SAMPLED.threads);
}

/** From a sample, before they are ingested. A file that cannot be read is left for the ingest to report. */
export async function languagesOfFiles(files: PlacedFile[], options: Options): Promise<LanguageShare[]> {
  const isSmall = ({ file }: PlacedFile): boolean => file.size <= MOST_PARSED_BYTES;
  const documents = files.filter((one) => !isSmall(one));
  for await (const found of findDocuments(files.filter(isSmall))) {
    if (found.kind === "document" && documents.push(found) >= SAMPLED.documents) break;
  }
  const samples: { text: string; weight: number }[] = [];
  for (const { file } of documents)
    samples.push({ text: await sampleOf(file, options).catch(() => ""), weight: Math.sqrt(file.size) });
  return languageShares(samples);
}

/** Some files from all over these paths. */
export async function someFilesOf(paths: string[], exclude: string[]): Promise<PlacedFile[]> {
  const listings = await Promise.all(paths.map((path) => listFiles(path, { exclude })));
  const opened = await Promise.allSettled(
    spreadOver(
      listings.flatMap(({ files }) => files),
      SAMPLED.files,
    ).map(async ({ path, source, named }) => ({ path, named, file: await fileOnDisk(path, source) })),
  );
  return opened.flatMap((one) => (one.status === "fulfilled" ? one.value : []));
}
