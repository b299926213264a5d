import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { gunzipSync } from "node:zlib";
import type { CleanThread, Thread } from "../core/thread.ts";
import { cleanThread } from "../ingest/clean-thread.ts";

/** The threads of a `.jsonl` or `.jsonl.gz` file. */
export function readThreads(file: string): Thread[] {
  const bytes = readFileSync(file);
  const lines = (file.endsWith(".gz") ? gunzipSync(bytes) : bytes).toString().split("\n");
  return lines.filter((line) => line.trim()).map((line) => JSON.parse(line) as Thread);
}

/** The threads of these files, as a store would hold them. */
export function* cleanThreadsOf(files: string[]): Generator<CleanThread> {
  for (const file of files) for (const thread of readThreads(file)) yield cleanThread(thread, "");
}

/** For `madeBy`. */
export function namesOf(files: string[]): string {
  return files.map((file) => basename(file).replace(/\..*/, "")).join(", ");
}
