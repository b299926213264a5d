import { createWriteStream } from "node:fs";
import { realpath, rename, rm, stat } from "node:fs/promises";
import { pipeline } from "node:stream/promises";
import { createGzip } from "node:zlib";
import { codeOf, QuothError } from "../../core/errors.ts";

/** Writes to standard output, or to a file that is replaced only by a whole one. A `.gz` file is packed. */
export async function writeOutput(
  file: string | undefined,
  texts: AsyncIterable<string> | string[],
): Promise<void> {
  if (file === undefined || file === "-") return pipeline(texts, process.stdout, { end: false });
  const target = await realpath(file).catch(() => file);
  // A pipe or a device must be written to, not replaced.
  const isSpecial = await stat(target).then(
    (found) => !found.isFile(),
    () => false,
  );
  const partial = `${target}.${process.pid}.part`;
  try {
    const output = createWriteStream(isSpecial ? target : partial);
    await (/\.gz$/i.test(file) ? pipeline(texts, createGzip(), output) : pipeline(texts, output));
    if (!isSpecial) await rename(partial, target);
  } catch (error) {
    await rm(partial, { force: true }).catch(() => {});
    if (error instanceof QuothError) throw error;
    throw new QuothError(
      "bad_file",
      `Cannot write ${file} (${codeOf(error)}). Check that its folder exists, is writable and has room.`,
      { cause: error },
    );
  }
}
