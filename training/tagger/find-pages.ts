// Usage: tsx find-pages.ts FOLDER...
// Lists the text files that are taken for pages of threads. In folders that hold no threads, each is a mistake.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { readPage } from "../../ingest/flattened/read-page.ts";

const files = process.argv
  .slice(2)
  .flatMap((folder) => readdirSync(folder, { recursive: true, withFileTypes: true }))
  .filter((entry) => entry.isFile())
  .map((entry) => join(entry.parentPath, entry.name));

const seen = new Set<string>();
let pages = 0;
for (const file of files) {
  const bytes = readFileSync(file);
  const text = (file.endsWith(".gz") ? gunzipSync(bytes) : bytes).toString();
  if (text.includes("\0") || seen.has(text)) continue;
  seen.add(text);
  if (!(await readPage(text))) continue;
  pages++;
  console.log(file);
}
console.log(`${pages} of ${seen.size} distinct text files are taken for pages.`);
