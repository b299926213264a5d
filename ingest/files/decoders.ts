import { isUtf8 } from "node:buffer";

export interface Decoder {
  write(bytes: Buffer): string;
  end(): string | undefined;
}

/** In bytes read as Latin-1: a character of UTF-8 beyond ASCII, or else one byte. */
const CHARACTER_OR_STRAY =
  /([\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3})|[\x80-\xff]/g;

/** Cuts a stream of bytes anew, so that no character of UTF-8 is split. Call it with nothing for the rest. */
export function createUtf8Cutter(): (chunk?: Buffer) => Buffer {
  let rest: Buffer = Buffer.alloc(0);
  return (chunk) => {
    if (!chunk) return rest;
    const bytes = rest.length > 0 ? Buffer.concat([rest, chunk]) : chunk;
    const lead = bytes.subarray(-3).findLastIndex((byte) => byte >= 0xc0);
    const end = lead < 0 ? bytes.length : Math.max(0, bytes.length - 3) + lead;
    rest = bytes.subarray(end);
    return bytes.subarray(0, end);
  };
}

/** Undefined for a name that is no encoding. */
export async function decoderFor(encoding: string): Promise<Decoder | undefined> {
  if (encoding === "utf-8") {
    const decoder = new TextDecoder();
    return { write: (bytes) => decoder.decode(bytes, { stream: true }), end: () => decoder.decode() };
  }
  const { default: iconv } = await import("iconv-lite");
  // As in browsers: files that claim Latin-1 hold the curly quotes of Windows-1252.
  const name = /^(iso-?8859-1|latin-?1|(us-)?ascii)$/i.test(encoding) ? "windows-1252" : encoding;
  return iconv.encodingExists(name) ? iconv.getDecoder(name) : undefined;
}

/** For UTF-8 into which a program has written some bytes of a code page. */
export function mixedDecoder(codePage: Decoder): Decoder {
  const cut = createUtf8Cutter();
  let isStart = true;
  function decode(bytes: Buffer): string {
    const text = isUtf8(bytes)
      ? bytes.toString()
      : bytes.toString("latin1").replace(CHARACTER_OR_STRAY, (found, character?: string) => {
          const sequence = Buffer.from(found, "latin1");
          return character ? sequence.toString() : codePage.write(sequence);
        });
    const withoutMark = isStart ? text.replace(/^\ufeff/, "") : text;
    isStart &&= !text;
    return withoutMark;
  }
  return { write: (bytes) => decode(cut(bytes)), end: () => decode(cut()) };
}
