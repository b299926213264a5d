import { randomUUID } from "node:crypto";
import { mkdir, rename, rm, writeFile } from "node:fs/promises";
import { dirname } from "node:path";

export const PARTIAL = ".part";

/** A name beside this path that no other writer has. */
export function partialPath(path: string): string {
  return `${path}.${randomUUID()}${PARTIAL}`;
}

/** Others see the old file or the new one, also if this process is killed or another writes the same path. */
export async function writeWhole(path: string, content: Parameters<typeof writeFile>[1]): Promise<void> {
  const partial = partialPath(path);
  try {
    await mkdir(dirname(path), { recursive: true });
    await writeFile(partial, content);
    await rename(partial, path);
  } finally {
    await rm(partial, { force: true }).catch(() => {});
  }
}
