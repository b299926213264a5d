import { withUnixLineEnds } from "./line-ends.ts";

const BYTE_ORDER_MARKS: [hex: string, encoding: string][] = [
  ["efbbbf", "utf-8"],
  ["fffe0000", "utf-32le"],
  ["0000feff", "utf-32be"],
  ["fffe", "utf-16le"],
  ["feff", "utf-16be"],
];

/** The Unicode encoding shown by a byte-order mark, or by the zero bytes of UTF-16 that has none. */
export function markedEncoding(head: Buffer): string | undefined {
  const start = head.toString("hex", 0, 4);
  const marked = BYTE_ORDER_MARKS.find(([hex]) => start.startsWith(hex));
  if (marked) return marked[1];
  if (!head.includes(0)) return undefined;
  let even = 0;
  let odd = 0;
  for (let index = 0; index + 1 < head.length; index += 2) {
    if (head[index] === 0) even++;
    if (head[index + 1] === 0) odd++;
  }
  // Even in Cyrillic or Greek, the spaces and line ends make up a tenth of the characters.
  if (Math.max(even, odd) < head.length / 20 || Math.min(even, odd) > Math.max(even, odd) / 10)
    return undefined;
  return odd > even ? "utf-16le" : "utf-16be";
}

/** The encoding named by an XML declaration or an HTML `meta` element. */
export function declaredEncoding(head: Buffer): string | undefined {
  const start = head.toString("latin1", 0, 4096).trimStart();
  if (!start.startsWith("<")) return undefined;
  return /<(?:\?xml|meta)\b[^<>]*?\b(?:encoding|charset) ?= ?["']?([\w-]+)/i.exec(start)?.[1]?.toLowerCase();
}

/** Enough of a decoding to tell a file's format: ASCII is right in every code page. */
export function previewText(head: Buffer): string {
  const encoding = markedEncoding(head) ?? "utf-8";
  const text = encoding.startsWith("utf-32")
    ? head.toString("latin1", 4).replaceAll("\0", "")
    : new TextDecoder(encoding).decode(head);
  return withUnixLineEnds(text);
}

/** Text may hold tabs, page breaks, terminal colours and a stray control character, but not many. */
export function looksBinary(preview: string): boolean {
  // eslint-disable-next-line no-control-regex
  const controls = preview.match(/[\0-\x06\x0e-\x19\x1c-\x1f]/g)?.length ?? 0;
  return controls > preview.length / 50 || preview.includes("\0\0");
}
