import { posix } from "node:path";
import { gunzipped, readHead } from "../files/bytes.ts";
import type { DocumentFile } from "../files/document-file.ts";
import { looksBinary, previewText } from "../files/encoding-signs.ts";
import { unsupportedFile } from "../files/file-errors.ts";
import type { Reader, ReadOptions } from "./reader.ts";

export interface Format {
  name: string;
  read: Reader;
  /** The names of files in the same folder that it also reads. */
  companions?: string[];
}

const READERS = {
  text: () => import("./prose/text.ts"),
  threads: () => import("./json/threads-lines.ts"),
  json: () => import("./json/json.ts"),
};

export async function detectFormat(file: DocumentFile, _options: ReadOptions): Promise<Format> {
  if (looksBinary(previewText(await readHead(await gunzipped(file)))))
    throw unsupportedFile(file, "a binary file");
  const extension = posix.extname(file.source.toLowerCase().replace(/\.gz$/, ""));
  const name = ({ ".txt": "text", ".jsonl": "threads", ".json": "json" } as const)[extension];
  if (!name) throw unsupportedFile(file, `a ${extension} file`);
  return {
    name,
    async *read(document, options) {
      yield* (await READERS[name]()).read(await gunzipped(document), options);
    },
  };
}
