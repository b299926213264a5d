import { checkBaseUrl } from "../files/base-url.ts";
import type { FileOptions } from "./ingest-file.ts";

/** How to read files and folders on the disk. Each means what the flag of the same name does. */
export interface PathOptions extends FileOptions {
  baseUrl?: string;
  exclude?: string[];
}

export function pathOptionsOf({ site, encoding, fields, baseUrl, exclude }: PathOptions): PathOptions {
  return {
    site,
    encoding,
    fields,
    baseUrl: baseUrl === undefined ? undefined : checkBaseUrl(baseUrl),
    exclude,
  };
}
