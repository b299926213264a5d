import { existsSync } from "node:fs";
import { type FetchOptions, splitPaths } from "../../ingest/pipeline/fetch-options.ts";
import { pollSeconds } from "../../ingest/pipeline/poll.ts";
import { listFiles } from "../../ingest/files/walk.ts";

/** Refuses a mistyped path or address before a store is made for it. `seconds` is how often `--watch` asks. */
export async function checkPaths(
  paths: string[],
  flags: FetchOptions & { poll?: number },
): Promise<{ files: string[]; addresses: string[]; seconds: number }> {
  const { files, addresses } = splitPaths(paths, flags);
  for (const path of files) if (!existsSync(path)) await listFiles(path, { exclude: [] });
  return { files, addresses, seconds: pollSeconds(addresses, flags.poll) };
}

export function pollingLine(seconds: number): string {
  return `Each address is asked for changes every ${seconds % 60 === 0 ? `${seconds / 60} min` : `${seconds} s`}.`;
}
