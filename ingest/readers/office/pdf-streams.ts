import { brotliDecompressSync, constants, inflateSync } from "node:zlib";
import { codeOf } from "../../../core/errors.ts";

/** Gives the unpacked bytes, or undefined where they would be more than `limit`. */
type Filter = (data: Buffer, limit: number, dictionary: string) => Buffer | undefined;

function byZlib(unpack: (data: Buffer, maxOutputLength: number) => Buffer): Filter {
  return (data, limit) => {
    try {
      return unpack(data, limit + 1);
    } catch (error) {
      return codeOf(error) === "ERR_BUFFER_TOO_LARGE" ? undefined : Buffer.alloc(0);
    }
  };
}

/** Runs a decoder twice: to count, and then, if that is within the limit, to write. */
function counting(
  decode: (data: Buffer, limit: number, dictionary: string, output?: Buffer) => number,
): Filter {
  return (data, limit, dictionary) => {
    const size = decode(data, limit, dictionary);
    if (size > limit) return undefined;
    const output = Buffer.alloc(size);
    decode(data, limit, dictionary, output);
    return output;
  };
}

const inflate = byZlib((data, maxOutputLength) =>
  inflateSync(data, { maxOutputLength, finishFlush: constants.Z_SYNC_FLUSH }),
);

const runLength = counting((data, limit, _, output) => {
  let size = 0;
  for (let at = 0; at < data.length && data[at] !== 128 && size <= limit;) {
    const count = data[at++]!;
    const length = count < 128 ? count + 1 : 257 - count;
    if (output && count < 128) data.copy(output, size, at, at + length);
    else output?.fill(data[at] ?? 0, size, size + length);
    at += count < 128 ? length : 1;
    size += length;
  }
  return size;
});

const [CLEAR, END, CODES] = [256, 257, 4096];

/** Each code past the bytes stands for a stretch of what was already written. */
const lzw = counting((data, limit, dictionary, output) => {
  const early = /\/EarlyChange\s+0/.test(dictionary) ? 0 : 1;
  const [starts, lengths] = [new Uint32Array(CODES), new Uint32Array(CODES).fill(1)];
  let [size, next, previous, bits, held] = [0, END + 1, 0, 0, 0];
  for (const byte of data) {
    held = (held << 8) | byte;
    const width = Math.min(12, 32 - Math.clz32(next + early));
    if ((bits += 8) < width) continue;
    const code = (held >> (bits -= width)) & ((1 << width) - 1);
    if (code === END || size > limit) break;
    if (code === CLEAR) [next, previous] = [END + 1, 0];
    else {
      if (previous > 0 && next < CODES) [starts[next], lengths[next++]] = [size - previous, previous + 1];
      previous = lengths[code]!;
      for (let at = 0; output && at < previous; at++)
        output[size + at] = code < CLEAR ? code : output[starts[code]! + at]!;
      size += previous;
    }
  }
  return size;
});

const ascii85 = counting((data, _limit, _, output) => {
  let [size, value, digits] = [0, 0, 0];
  for (const byte of data) {
    if (byte === 0x7e) break;
    if (byte < 0x21) continue;
    [value, digits] = byte === 0x7a ? [0, 5] : [value * 85 + byte - 0x21, digits + 1];
    if (digits < 5) continue;
    output?.writeUInt32BE(value >>> 0, size);
    [size, value, digits] = [size + 4, 0, 0];
  }
  return size;
});

const FILTERS: [RegExp, Filter][] = [
  [/^Fl/, inflate],
  [/^LZW/, lzw],
  [/^R/, runLength],
  [/85/, ascii85],
  [/^(ASCIIHex|AHx)/, (data) => Buffer.from(data.toString("latin1").replace(/\s/g, ""), "hex")],
  [/^Brotli/, byZlib((data, maxOutputLength) => brotliDecompressSync(data, { maxOutputLength }))],
];

/** A dictionary that only refers to its filters is taken to name deflate, which nearly all do. */
function filtersOf(dictionary: string): Filter[] {
  const named = dictionary.replace(/#([\da-f]{2})/gi, (_, hex: string) =>
    String.fromCharCode(parseInt(hex, 16)),
  );
  const names = named.match(
    /(?<=\/)((Flate|LZW|RunLength|ASCII85|ASCIIHex|Brotli)Decode|Fl|LZW|RL|A85|AHx)\b/g,
  ) ?? ["Fl"];
  return names.map((name) => FILTERS.find(([pattern]) => pattern.test(name))![1]);
}

/** PDF.js sets no bound on what it unpacks, so the streams are measured first, through all their filters. It leaves pictures packed. */
export function unpacksPast(pdf: Buffer, limit: number): boolean {
  let left = limit;
  for (
    let end = 0, at = pdf.indexOf("stream");
    at >= 0;
    at = pdf.indexOf("stream", end + "endstream".length)
  ) {
    const dictionary = pdf
      .toString("latin1", Math.max(end, at - 5000), at)
      .split(/\d obj\b/)
      .at(-1)!;
    end = pdf.indexOf("endstream", at);
    if (end < 0) break;
    if (/\/Subtype ?\/Image/.test(dictionary)) continue;
    const start = at + (pdf[at + "stream".length] === 0x0d ? "stream\r\n" : "stream\n").length;
    let data: Buffer | undefined = pdf.subarray(start, end);
    for (const filter of filtersOf(dictionary)) {
      data = filter(data, left, dictionary);
      if (!data || (left -= data.length) < 0) return true;
    }
  }
  return false;
}
