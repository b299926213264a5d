import { join } from "node:path";
import { archiveKind, filesInArchive } from "./archives/archive.ts";
import { type Allowance, createAllowance } from "./archives/entry.ts";
import { tooDeep } from "./files/file-errors.ts";
import { MAX_ARCHIVE_DEPTH } from "./files/limits.ts";
import { joinRelatedFiles, type PlacedFile } from "./readers/related-files.ts";

export type Finding =
  | ({ kind: "document" } & PlacedFile)
  /** An archive that cannot be opened. */
  | ({ kind: "failure"; error: unknown } & PlacedFile)
  /** A file that is read as part of another document, or as the documents in it. */
  | { kind: "absorbed"; path: string };

/**
 * The documents that these files make. An archive is opened like a folder at its own path, and only when its turn
 * comes, so that few are in memory at once. `weight` shares the given files' sizes out, for progress.
 */
export async function* findDocuments(
  files: PlacedFile[],
  within?: { depth: number; allow: Allowance; scale: number },
): AsyncGenerator<Finding & { weight: number }> {
  const { documents, absorbed } = await joinRelatedFiles(files);
  const { depth = 0, scale = 1 } = within ?? {};
  for (const path of absorbed) yield { kind: "absorbed", path, weight: 0 };
  for (const placed of documents) {
    const { file, path, named } = placed;
    const weight = file.size * scale;
    const allow = within?.allow ?? createAllowance(file.source);
    let inner: PlacedFile[] | undefined;
    try {
      const kind = await archiveKind(file, named);
      if (kind && depth >= MAX_ARCHIVE_DEPTH) throw tooDeep(file, MAX_ARCHIVE_DEPTH);
      const entries = kind && (await filesInArchive(file, kind, allow));
      inner =
        entries &&
        Array.from(entries, ([name, entry]) => ({ path: join(path, name), file: entry, named: false }));
    } catch (error) {
      yield { kind: "failure", error, weight, ...placed };
      continue;
    }
    if (!inner) yield { kind: "document", weight, ...placed };
    else {
      const unpacked = inner.reduce((sum, entry) => sum + entry.file.size, 1);
      yield* findDocuments(inner, { depth: depth + 1, allow, scale: weight / unpacked });
    }
  }
}
