import { gunzipped, readHead } from "../files/bytes.ts";
import type { DocumentFile } from "../files/document-file.ts";
import { type FormatName, formatOf } from "./format-signs.ts";
import type { Reader, ReadOptions } from "./reader.ts";

export interface Format {
  name: string;
  read: Reader;
  /** The names of files in the same folder that it also reads. */
  companions?: string[];
}

/** A reader and its libraries are loaded only when a file of its format is read. */
const READERS: Record<FormatName, () => Promise<{ read: Reader }>> = {
  text: () => import("./prose/text.ts"),
  markdown: () => import("./prose/markdown.ts"),
  html: () => import("./prose/html.ts"),
  threads: () => import("./json/threads-lines.ts"),
  json: () => import("./json/json.ts"),
  yaml: () => import("./json/yaml.ts"),
  mail: () => import("./messages/mail.ts"),
  dump: () => import("./stack-exchange/dump.ts"),
  csv: () => import("./tables/csv.ts"),
  xlsx: () => import("./office/xlsx.ts"),
  docx: () => import("./office/docx.ts"),
  pdf: () => import("./office/pdf.ts"),
};

/**
 * How to read a file, judged by its name and its first 64 kB. For a kind that Quoth does not read, this throws
 * `unsupported_file`; so may the reader, before its first thread, where only the whole file can show it.
 */
export async function detectFormat(file: DocumentFile, _options: ReadOptions): Promise<Format> {
  const head = await readHead(await gunzipped(file));
  const name = formatOf(file.source, head);
  return {
    name,
    async *read(document, options) {
      const address = file.address ?? options.address;
      const threads = (await READERS[name]()).read(await gunzipped(document), { ...options, address });
      if (!file.address) return yield* threads;
      for await (const thread of threads) yield { ...thread, url: thread.url ?? address };
    },
    ...(name === "dump" && { companions: ["Users.xml"] }),
  };
}
