import { isUtf8 } from "node:buffer";
import { QuothError } from "../errors.ts";
import { readHead, smallChunks } from "./bytes.ts";
import type { DocumentFile } from "./document-file.ts";
import { declaredEncoding, markedEncoding } from "./encoding-signs.ts";
import { badFile } from "./file-errors.ts";
import { countLineEnds } from "./line-ends.ts";

export interface DecodeOptions {
  encoding?: string;
  warn(message: string): void;
}

interface Decoder {
  write(bytes: Buffer): string;
  end(): string | undefined;
}

const SAMPLE_BYTES = 8192;

/** What shows that a file is not UTF-8. */
interface Evidence {
  /** The first line that is not. */
  line: number;
  /** The words around bytes beyond ASCII, from there on. */
  sample: Buffer;
  /** Far more characters are sound UTF-8 than are not: this is damage, not a code page. */
  mostlyUtf8: boolean;
  /** Hardly one character in thirty is beyond ASCII. */
  isSparse: boolean;
}

/** Where the last character of a chunk starts, as that one may be cut short. */
function lastCharacterStart(bytes: Buffer): number {
  for (let index = bytes.length - 1; index >= Math.max(0, bytes.length - 3); index--) {
    if (bytes[index]! >= 0xc0) return index;
  }
  return bytes.length;
}

async function* wholeCharacters(file: DocumentFile): AsyncGenerator<Buffer> {
  let rest: Buffer = Buffer.alloc(0);
  for await (const chunk of smallChunks(file)) {
    const bytes = rest.length > 0 ? Buffer.concat([rest, chunk]) : chunk;
    const end = lastCharacterStart(bytes);
    rest = bytes.subarray(end);
    yield bytes.subarray(0, end);
  }
  yield rest;
}

async function isAllUtf8(file: DocumentFile): Promise<boolean> {
  for await (const bytes of wholeCharacters(file)) if (!isUtf8(bytes)) return false;
  return true;
}

async function gatherEvidence(file: DocumentFile): Promise<Evidence> {
  let line = 1;
  let sound = 0;
  let unsound = 0;
  let characters = 0;
  let sample = "";
  for await (const bytes of wholeCharacters(file)) {
    const text = bytes.toString("utf8");
    characters += text.length;
    const flaw = isUtf8(bytes) ? text.length : text.indexOf("\ufffd");
    if (unsound === 0) line += countLineEnds(text.slice(0, flaw));
    sound += text.match(/[^\0-\x7f\ufffd]/gu)?.length ?? 0;
    if (flaw === text.length) continue;
    unsound += text.split("\ufffd").length - 1;
    const words = bytes.toString("latin1").split(/[ \t\r\n]+/);
    sample += `${words.filter((word) => /[\x80-\xff]/.test(word)).join(" ")} `;
    if (sample.length >= SAMPLE_BYTES) break;
  }
  return {
    line,
    sample: Buffer.from(sample.slice(0, SAMPLE_BYTES), "latin1"),
    mostlyUtf8: sound > 2 * unsound,
    isSparse: unsound < characters / 30,
  };
}

async function decoderFor(encoding: string): Promise<Decoder | undefined> {
  if (encoding === "utf-8") {
    const decoder = new TextDecoder();
    return { write: (bytes) => decoder.decode(bytes, { stream: true }), end: () => decoder.decode() };
  }
  const { default: iconv } = await import("iconv-lite");
  // As in browsers: files that claim Latin-1 hold the curly quotes of Windows-1252.
  const name = /^(iso-?8859-1|latin-?1|(us-)?ascii)$/i.test(encoding) ? "windows-1252" : encoding;
  return iconv.encodingExists(name) ? iconv.getDecoder(name) : undefined;
}

/** What the file marks or declares comes first, then UTF-8 if all of it is, then the option, then a guess. */
export async function chooseDecoder(file: DocumentFile, { encoding, warn }: DecodeOptions): Promise<Decoder> {
  const asked = encoding ? await decoderFor(encoding) : undefined;
  if (encoding && !asked) {
    throw new QuothError(
      "invalid_request",
      `Unknown --encoding "${encoding}". Use a name such as windows-1252.`,
    );
  }
  const head = await readHead(file);
  const marked = markedEncoding(head);
  if (marked && marked !== "utf-8") return (await decoderFor(marked))!;
  if (await isAllUtf8(file)) return (await decoderFor("utf-8"))!;

  const { line, sample, mostlyUtf8, isSparse } = await gatherEvidence(file);
  if ((marked || mostlyUtf8) && !/^utf-?8$/i.test(encoding ?? "")) {
    throw badFile(
      { source: file.source, at: `line ${line}` },
      "the file is UTF-8, but some bytes here are not. Mend the line, or pass --encoding utf-8 to read past them.",
    );
  }
  const declared = declaredEncoding(head);
  const known = (declared && !declared.startsWith("utf") ? await decoderFor(declared) : undefined) ?? asked;
  if (known) return known;

  const guess = (await import("./code-page.ts")).guessCodePage(sample, { isSparse });
  warn(`${file.source} is not UTF-8 and was read as ${guess}. If line ${line} looks wrong, pass --encoding.`);
  return (await decoderFor(guess))!;
}
