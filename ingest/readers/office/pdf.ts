import { getDocumentProxy } from "unpdf";
import { readBytes } from "../../files/bytes.ts";
import type { DocumentFile } from "../../files/document-file.ts";
import { badFile, blamingFile, tooLarge, unsupportedFile } from "../../files/file-errors.ts";
import { MAX_BYTES } from "../../files/limits.ts";
import { checkedForMissedQuestions } from "../prose/missed-questions.ts";
import { threadsInOutline } from "../prose/prose-threads.ts";
import type { Reader } from "../reader.ts";
import { numbered } from "../wording.ts";
import { type Line, outlinePages, toLines } from "./pdf-outline.ts";
import { preparePdfRuntime } from "./pdf-runtime.ts";
import { unpacksPast } from "./pdf-streams.ts";

async function readPages(file: DocumentFile, bytes: Buffer): Promise<Line[][]> {
  preparePdfRuntime();
  // PDF.js takes the buffer over, hence the copy, and would print its warnings on standard output.
  const pdf = await getDocumentProxy(new Uint8Array(bytes), { verbosity: 0 }).catch((error: unknown) => {
    if (!(error instanceof Error && error.name === "PasswordException")) throw error;
    throw badFile(file, "it is locked with a password. Save a copy without one.");
  });
  try {
    const pages: Line[][] = [];
    for (let number = 1; number <= pdf.numPages; number++) {
      const { items, styles } = await (await pdf.getPage(number)).getTextContent();
      const runs = items.flatMap((item) => {
        if (!("str" in item)) return [];
        const [, , skew = 0, height = 0, x = 0, y = 0] = item.transform as number[];
        const font = styles[item.fontName]?.fontFamily === "monospace" ? "" : item.fontName;
        return { text: item.str, size: Math.hypot(skew, height), font, x, y, endsLine: item.hasEOL };
      });
      pages.push(toLines(runs));
    }
    return pages;
  } finally {
    await pdf.loadingTask.destroy();
  }
}

export const read: Reader = async function* (file, options) {
  const { source } = file;
  const bytes = await readBytes(file, MAX_BYTES.packed);
  if (unpacksPast(bytes, MAX_BYTES.unpackedPdf))
    throw tooLarge({ source, at: "once unpacked" }, MAX_BYTES.unpackedPdf);
  const pages = await blamingFile(file, () => readPages(file, bytes));
  const blank = pages.flatMap((lines, index) => (lines.length === 0 ? index + 1 : []));
  if (blank.length === pages.length) {
    throw unsupportedFile(file, "a PDF with no text (a scan?)", "Add a text layer with an OCR tool.");
  }
  if (blank.length > 0)
    options.warn(`${source} has no text on ${numbered("page", blank)}. Scanned pages need an OCR tool.`);
  yield* checkedForMissedQuestions(
    threadsInOutline(outlinePages(pages), source, { address: options.address }),
    source,
    options,
  );
};
