import { smallChunks } from "../../files/bytes.ts";
import type { DocumentFile } from "../../files/document-file.ts";
import { tooLarge } from "../../files/file-errors.ts";
import { MAX_BYTES } from "../../files/limits.ts";

/** With the header that must follow it, since many programs leave a "From " in a mail's text as it is. */
const SEPARATOR = /^From (?:\S+(?: at \S+)? .{0,40}\d:\d\d.{0,40}|\S+ ?)\r?\n(?=[\w-]{1,80}:)/gm;
/** More than a separator can take up. */
const OVERLAP = 1000;

/** Each mail of a mailbox as its bytes, streamed. A file with no separator is one mail. */
export async function* splitMailbox(file: DocumentFile): AsyncGenerator<Buffer> {
  // Latin-1 keeps each byte as it is: every mail names its own encoding.
  let [pieces, tail, size, total] = [[] as string[], "", 0, 0];
  let endsInReturns: boolean | undefined;
  function* finish(last: string): Generator<Buffer> {
    const mail = [...pieces, last].join("").trimStart();
    [pieces, size] = [[], 0];
    if (mail) yield Buffer.from(mail.replace(/^>(>*From )/gm, "$1"), "latin1");
  }
  for await (const chunk of smallChunks(file)) {
    const piece = chunk.toString("latin1");
    // Mail programs of the old Mac ended each line with a carriage return alone.
    endsInReturns ??= /\r./s.test(piece) && !piece.includes("\n");
    const text = tail + (endsInReturns ? piece.replaceAll("\r", "\n") : piece);
    if ((total += chunk.length) > MAX_BYTES.mailbox) throw tooLarge(file, MAX_BYTES.mailbox);
    if ((size += chunk.length) > MAX_BYTES.mail)
      throw tooLarge({ source: file.source, at: "one mail" }, MAX_BYTES.mail, "Remove its attachments.");
    let start = 0;
    for (const { 0: separator, index } of text.matchAll(SEPARATOR)) {
      yield* finish(text.slice(start, index));
      start = index + separator.length;
    }
    const kept = Math.max(start, text.length - OVERLAP);
    pieces.push(text.slice(start, kept));
    tail = text.slice(kept);
  }
  yield* finish(tail);
}
