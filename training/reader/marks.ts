import { crc32 } from "node:zlib";

const wordsOf = (text: string): string[] => text.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];

/** Names a few words of someone else's sentence without copying them: their number, and their checksum. */
export function markOf(phrase: string): string {
  const words = wordsOf(phrase);
  return `${words.length}:${crc32(words.join(" ")).toString(16)}`;
}

export function isMarked(sentence: string, marks: string[]): boolean {
  const words = wordsOf(sentence);
  return marks.some((mark) =>
    words.some((_, i) => markOf(words.slice(i, i + parseInt(mark)).join(" ")) === mark),
  );
}
