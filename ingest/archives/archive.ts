import { posix } from "node:path";
import { gunzipped, readHead } from "../files/bytes.ts";
import type { DocumentFile } from "../files/document-file.ts";
import { blamingFile } from "../files/file-errors.ts";
import { isLeftOut } from "../files/walk.ts";
import type { Allowance, ArchiveEntry } from "./entry.ts";

const ARCHIVE_NAME = /\.(zip|tar|tgz|tar\.gz)$/i;
/** Office files, books and programs are zips too, and show it by their first entry. */
const PACKAGE_ENTRY =
  /^(\[Content_Types\]\.xml|_rels\/|(word|xl|ppt|docProps|customXml|META-INF)\/|mimetype)/;
const MAX_NAME_CHARACTERS = 1000;

/** A file that was `named` by someone is judged by its content too. */
export async function archiveKind(file: DocumentFile, named: boolean): Promise<"zip" | "tar" | undefined> {
  const extension = ARCHIVE_NAME.exec(file.source)?.[1]?.toLowerCase();
  if (!extension && (!named || /\.(docx|xls[xm])$/i.test(file.source))) return undefined;
  const head = await readHead(file);
  if (head.toString("hex", 0, 4) === "504b0304")
    return extension || !PACKAGE_ENTRY.test(head.toString("latin1", 30, 60)) ? "zip" : undefined;
  if ((await readHead(await gunzipped(file))).toString("latin1", 257, 262) === "ustar") return "tar";
  return extension === "zip" ? "zip" : extension ? "tar" : undefined;
}

/** The steps of an entry's name, which cannot lead out of the archive. */
function stepsOf(name: string): string[] {
  return name
    .slice(-MAX_NAME_CHARACTERS)
    .toWellFormed()
    .replace(/[\p{Cc}\p{Bidi_Control}]/gu, "")
    .split(/[/\\]/)
    .filter((step) => !/^(\.{0,2}|[a-z]:)$/i.test(step));
}

/** An archive's files by their names inside it, in order. What a folder leaves out without a word is left out here. */
export async function filesInArchive(
  archive: DocumentFile,
  kind: "zip" | "tar",
  allow: Allowance,
): Promise<Map<string, DocumentFile>> {
  const list = kind === "zip" ? (await import("./zip.ts")).listZip : (await import("./tar.ts")).listTar;
  const entries = (await blamingFile(archive, () => list(archive, allow))).flatMap(
    (entry): ArchiveEntry | [] => {
      const steps = stepsOf(entry.name);
      const isHidden =
        steps.length === 0 ||
        steps.some((step) => isLeftOut(step) || step === "__MACOSX" || step.startsWith("~$"));
      return isHidden ? [] : { ...entry, name: steps.join("/") };
    },
  );
  const files = new Map<string, DocumentFile>();
  const byLowerName = new Map<string, DocumentFile>();
  // Of two entries with one name the later counts, as it does when they are unpacked.
  for (const { name, size, chunks } of entries.sort((a, b) =>
    a.name < b.name ? -1 : Number(a.name > b.name),
  )) {
    const sibling = async (other: string): Promise<DocumentFile | undefined> =>
      byLowerName.get(posix.join(posix.dirname(name), other).toLowerCase());
    files.set(name, { source: `${archive.source}/${name}`, size, chunks, sibling });
    byLowerName.set(name.toLowerCase(), files.get(name)!);
  }
  return files;
}
