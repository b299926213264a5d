import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import type { Thread } from "../core/thread.ts";

/** The threads of a `.jsonl` or `.jsonl.gz` file. */
export function readThreads(file: string): Thread[] {
  const bytes = readFileSync(file);
  const lines = (file.endsWith(".gz") ? gunzipSync(bytes) : bytes).toString().split("\n");
  return lines.filter((line) => line.trim()).map((line) => JSON.parse(line) as Thread);
}
