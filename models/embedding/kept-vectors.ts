import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { crc32 } from "node:zlib";
import { digest } from "../../core/digest.ts";
import { type Vector, vectorFromBytes, vectorToBytes } from "../../core/vectors.ts";
import { writeWhole } from "../../core/write-whole.ts";
import type { ModelFiles } from "../model-files.ts";
import type { Embed } from "./encoder.ts";

/** Embeds lists of texts that ship with Quoth. That takes seconds, so their vectors are kept in the model cache. */
export async function openKeptVectors(
  { folder, weights, recipe }: ModelFiles,
  cache: string,
  embed: Embed,
): Promise<(texts: string[]) => Promise<Vector[]>> {
  const checksums = await Promise.all(
    [weights, join(folder, "tokenizer.json")].map(async (path) => crc32(await readFile(path))),
  );
  return async (texts) => {
    const path = join(cache, ".vectors", digest(32, checksums, recipe.pooling, texts));
    const bytes = await readFile(path).catch(() => undefined);
    if (bytes?.length && bytes.length % (4 * texts.length) === 0) {
      const values = vectorFromBytes(bytes);
      const width = values.length / texts.length;
      return texts.map((_, i) => values.subarray(i * width, (i + 1) * width));
    }
    const vectors = await Promise.all(texts.map(embed));
    // A cache that cannot be written only costs the time to embed them again.
    await writeWhole(path, Buffer.concat(vectors.map(vectorToBytes))).catch(() => {});
    return vectors;
  };
}
