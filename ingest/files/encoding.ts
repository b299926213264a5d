import { isUtf8 } from "node:buffer";
import { QuothError } from "../../core/errors.ts";
import { readHead, smallChunks } from "./bytes.ts";
import { createUtf8Cutter, type Decoder, decoderFor, mixedDecoder } from "./decoders.ts";
import type { DocumentFile } from "./document-file.ts";
import { declaredEncoding, markedEncoding } from "./encoding-signs.ts";
import { countLineEnds } from "./line-ends.ts";

export interface DecodeOptions {
  encoding?: string;
  warn(message: string): void;
}

const SAMPLE_BYTES = 8192;

/** What shows that a file is not UTF-8. */
interface Evidence {
  /** The first line that is not. */
  line: number;
  /** The words around bytes beyond ASCII, from there on. */
  sample: Buffer;
  /** More of it is sound UTF-8 than a code page gives by chance. */
  mostlyUtf8: boolean;
  /** Hardly one character in thirty is beyond ASCII. */
  isSparse: boolean;
}

async function* wholeCharacters(file: DocumentFile): AsyncGenerator<Buffer> {
  const cut = createUtf8Cutter();
  for await (const chunk of smallChunks(file)) yield cut(chunk);
  yield cut();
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
    mostlyUtf8: sound >= unsound,
    isSparse: unsound < characters / 30,
  };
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
  if (marked || mostlyUtf8) {
    const strays = `Bytes that are not, the first at line ${line}, were read as ${encoding ?? "windows-1252"}`;
    warn(`${file.source} is only partly UTF-8. ${strays}. If they look wrong, pass --encoding.`);
    return mixedDecoder(asked ?? (await decoderFor("windows-1252"))!);
  }
  const declared = declaredEncoding(head);
  const known = (declared && !declared.startsWith("utf") ? await decoderFor(declared) : undefined) ?? asked;
  if (known) return known;

  const guess = (await import("./code-page.ts")).guessCodePage(sample, { isSparse });
  warn(`${file.source} is not UTF-8 and was read as ${guess}. If line ${line} looks wrong, pass --encoding.`);
  return (await decoderFor(guess))!;
}
