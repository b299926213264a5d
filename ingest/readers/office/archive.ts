import { unzipSync, zipSync } from "fflate";
import { readBytes } from "../../files/bytes.ts";
import type { DocumentFile } from "../../files/document-file.ts";
import { blamingFile, tooDeep, tooLarge } from "../../files/file-errors.ts";
import { MAX_BYTES, MAX_MARKUP_DEPTH } from "../../files/limits.ts";

export type XmlParts = Map<string, Buffer>;

function isTooDeep(xml: Buffer): boolean {
  let depth = 0;
  for (const [tag] of xml.toString("latin1").matchAll(/<[^<>!?][^<>]*>/g)) {
    if (!tag.endsWith("/>") && (depth += tag[1] === "/" ? -1 : 1) > MAX_MARKUP_DEPTH) return true;
  }
  return false;
}

/** The XML in an xlsx or docx file. No part is unpacked past the size that it declares. */
export async function unpackXml(file: DocumentFile, limit: number): Promise<XmlParts> {
  const bytes = await readBytes(file, MAX_BYTES.packed);
  let unpacked = 0;
  const entries = await blamingFile(file, () =>
    unzipSync(bytes, {
      filter({ name, size, originalSize }) {
        if (!/\.(xml|rels)$/i.test(name)) return false;
        unpacked += Math.max(size, originalSize);
        if (unpacked > limit) throw tooLarge({ source: file.source, at: "once unpacked" }, limit);
        return true;
      },
    }),
  );
  const parts: XmlParts = new Map();
  for (const [name, part] of Object.entries(entries)) {
    const xml = Buffer.from(part.buffer, part.byteOffset, part.length);
    if (isTooDeep(xml)) throw tooDeep(file, MAX_MARKUP_DEPTH);
    parts.set(name, xml);
  }
  return parts;
}

/** mammoth takes only an archive. This one holds nothing but what was checked. */
export function repack(parts: XmlParts): Buffer {
  return Buffer.from(zipSync(Object.fromEntries(parts), { level: 0 }));
}
