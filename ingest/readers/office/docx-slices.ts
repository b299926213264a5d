import type { XmlParts } from "./archive.ts";

const SLICE_BYTES = 256 * 1024;
/** The elements that can be closed at the end of a slice, and opened again in the next. */
const WRAPPER = /^<(\w+:)?(document|body|sdt|sdtContent|tbl)[\s>]/;
const BLOCK_END = /^<\/(\w+:)?(p|tr|tbl)>/;

/**
 * A Word document as several, each with a stretch of its text. The library takes over a hundred times the size of
 * its XML in memory, so a long one is converted piece by piece.
 */
export function* inSlices(parts: XmlParts): Generator<XmlParts> {
  const name = [...parts.keys()].find((part) => /^word\/document\d*\.xml$/.test(part));
  const xml = (name && parts.get(name)?.toString("latin1")) || "";
  // The other parts are read again for each slice.
  const others = [...parts.values()].reduce((sum, part) => sum + part.length, -xml.length);
  const size = Math.max(SLICE_BYTES, others);
  const sliceOf = (text: string): XmlParts => new Map(parts).set(name!, Buffer.from(text, "latin1"));
  const open: string[] = [];
  let [start, reopening] = [0, ""];
  for (const { 0: tag, index } of xml.matchAll(/<[^<>!?][^<>]*>/g)) {
    if (tag[1] !== "/" && !tag.endsWith("/>")) open.push(tag);
    else if (tag[1] === "/") open.pop();
    const end = index + tag.length;
    if (end - start < size || !BLOCK_END.test(tag) || !open.every((one) => WRAPPER.test(one))) continue;
    // A cut would start a list's count again, and give a table a second header.
    const isInside = tag.endsWith("tr>") || xml.slice(end, end + 300).includes("numPr");
    if (isInside && end - start < 2 * size) continue;
    const closing = open.toReversed().map((one) => `</${/[\w:]+/.exec(one)![0]}>`);
    yield sliceOf(reopening + xml.slice(start, end) + closing.join(""));
    [start, reopening] = [end, open.join("")];
  }
  yield start === 0 ? parts : sliceOf(reopening + xml.slice(start));
}
