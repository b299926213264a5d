import { readBytes, smallChunks } from "./bytes.ts";
import { type DocumentFile, fileInMemory } from "./document-file.ts";
import { chooseDecoder, type DecodeOptions } from "./encoding.ts";
import { tooLarge } from "./file-errors.ts";
import { MAX_BYTES } from "./limits.ts";
import { withUnixLineEnds } from "./line-ends.ts";

/** The file's text in pieces, decoded and with `\n` line ends. Memory does not grow with the file. */
export async function* streamText(file: DocumentFile, options: DecodeOptions): AsyncGenerator<string> {
  const decoder = await chooseDecoder(file, options);
  let heldReturn = "";
  for await (const bytes of smallChunks(file)) {
    const text: string = heldReturn + decoder.write(bytes);
    heldReturn = text.endsWith("\r") ? "\r" : "";
    yield withUnixLineEnds(heldReturn ? text.slice(0, -1) : text);
  }
  yield withUnixLineEnds(heldReturn + (decoder.end() ?? ""));
}

/** The whole text, decoded and with `\n` line ends. A file of more than `limit` bytes is refused. */
export async function readText(
  file: DocumentFile,
  options: DecodeOptions,
  limit = MAX_BYTES.text,
): Promise<string> {
  const whole = fileInMemory(file.source, await readBytes(file, limit));
  let text = "";
  for await (const piece of streamText(whole, options)) text += piece;
  return text;
}

/** The file's lines with their numbers, streamed. */
export async function* streamLines(
  file: DocumentFile,
  options: DecodeOptions,
): AsyncGenerator<{ text: string; line: number }> {
  let line = 1;
  let text = "";
  for await (const piece of streamText(file, options)) {
    for (const [index, part] of piece.split("\n").entries()) {
      if (index > 0) {
        yield { text, line: line++ };
        text = "";
      }
      text += part;
      if (text.length > MAX_BYTES.record) {
        throw tooLarge(
          { source: file.source, at: `line ${line}` },
          MAX_BYTES.record,
          "Put one thread on a line.",
        );
      }
    }
  }
  if (text) yield { text, line };
}
