import { QuothError } from "../../core/errors.ts";
import type { DocumentFile } from "../files/document-file.ts";
import { tooLarge } from "../files/file-errors.ts";
import { MAX_ARCHIVE_ENTRIES, MAX_BYTES } from "../files/limits.ts";

/** A file in an archive. Its name is only ever a label: nothing is unpacked to the disk. */
export interface ArchiveEntry extends Pick<DocumentFile, "size" | "chunks"> {
  name: string;
}

/** Counts one more entry, of this size unpacked, and throws past a limit. */
export type Allowance = (size: number) => void;

/** One allowance covers an archive and all the archives inside it. */
export function createAllowance(source: string): Allowance {
  let [entries, bytes] = [0, 0];
  return (size) => {
    if (++entries > MAX_ARCHIVE_ENTRIES) {
      const limit = `more than ${MAX_ARCHIVE_ENTRIES.toLocaleString("en")} entries`;
      throw new QuothError(
        "too_large",
        `Cannot read ${source}: it holds ${limit}. Unpack it, and ingest the folder.`,
      );
    }
    if (!((bytes += size) <= MAX_BYTES.unpackedArchive))
      throw tooLarge(
        { source, at: "once unpacked" },
        MAX_BYTES.unpackedArchive,
        "Unpack it, and ingest the folder.",
      );
  };
}
