import { createWriteStream } from "node:fs";
import { mkdir } from "node:fs/promises";
import { dirname } from "node:path";
import { pipeline } from "node:stream/promises";
import type { Thread } from "../../core/thread.ts";

export async function writeThreadsFile(
  path: string,
  threads: AsyncIterable<Thread> | Thread[],
): Promise<void> {
  async function* lines(): AsyncGenerator<string> {
    for await (const thread of threads) yield `${JSON.stringify(thread)}\n`;
  }
  await mkdir(dirname(path), { recursive: true });
  await pipeline(lines(), createWriteStream(path));
}
