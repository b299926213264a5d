import { createWriteStream } from "node:fs";
import { rename, rm } from "node:fs/promises";
import { pipeline } from "node:stream/promises";
import { createGzip } from "node:zlib";
import { codeOf, QuothError } from "../../ingest/errors.ts";

/** Writes to standard output, or to a file that is replaced only by a whole one. A `.gz` file is packed. */
export async function writeOutput(
  file: string | undefined,
  texts: AsyncIterable<string> | string[],
): Promise<void> {
  if (file === undefined || file === "-") return pipeline(texts, process.stdout, { end: false });
  const partial = `${file}.${process.pid}.part`;
  try {
    const output = createWriteStream(partial);
    await (/\.gz$/i.test(file) ? pipeline(texts, createGzip(), output) : pipeline(texts, output));
    await rename(partial, file);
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
