import type { StructuredTextItem } from "unpdf";
import type { Part } from "../prose/sections.ts";

export interface Line {
  text: string;
  /** The font size of most of its characters. */
  size: number;
  /** From the bottom of the page. */
  y: number;
}

/** Against the size of the body text. */
const HEADING_SIZE = 1.15;
const PARAGRAPH_GAP = 1.6;
const MAX_HEADING_CHARACTERS = 200;
const RUNNING_HEAD_PAGES = 3;

function commonestSize(pieces: { text: string; size: number }[]): number {
  const characters = new Map<number, number>();
  for (const { text, size } of pieces) characters.set(size, (characters.get(size) ?? 0) + text.length);
  return [...characters].reduce((best, entry) => (entry[1] > best[1] ? entry : best), [0, 0])[0];
}

export function toLines(items: StructuredTextItem[]): Line[] {
  const lines: Line[] = [];
  let pieces: Line[] = [];
  const endLine = (): void => {
    const text = pieces
      .map((piece) => piece.text)
      .join("")
      .trim();
    if (text) lines.push({ text, size: commonestSize(pieces), y: pieces[0]!.y });
    pieces = [];
  };
  for (const { str, fontSize, y, hasEOL } of items) {
    if (str.trim() && pieces[0] && Math.abs(y - pieces[0].y) > fontSize) endLine();
    if (str) pieces.push({ text: str, size: Math.round(fontSize * 2) / 2, y });
    if (hasEOL) endLine();
  }
  endLine();
  return lines;
}

/** The first and the last line of a page, where they are small and stand apart from its text. */
function edgesOf(lines: Line[], bodySize: number): Line[] {
  return [lines.slice(0, 2), lines.slice(-2).reverse()].flatMap(([edge, next]) =>
    edge && next && edge.size < bodySize * HEADING_SIZE && Math.abs(edge.y - next.y) > 2 * bodySize
      ? edge
      : [],
  );
}

/** Drops what is not for reading: page numbers, running heads, and the dotted lines of a table of contents. */
function withoutFurniture(pages: Line[][], bodySize: number): Line[][] {
  const shapeOf = ({ text, y }: Line): string => `${Math.round(y)} ${text.replace(/\d+/g, "0")}`;
  const counts = new Map<string, number>();
  for (const shape of pages.flatMap((lines) => edgesOf(lines, bodySize)).map(shapeOf)) {
    counts.set(shape, (counts.get(shape) ?? 0) + 1);
  }
  const isFurniture = (edge: Line): boolean =>
    /^(\d{1,4}|[ivx]{1,5})$/.test(edge.text) || counts.get(shapeOf(edge))! >= RUNNING_HEAD_PAGES;
  return pages.map((lines) => {
    const furniture = edgesOf(lines, bodySize).filter(isFurniture);
    return lines.filter((line) => !furniture.includes(line) && !/(\. ?){8} *\d+$/.test(line.text.slice(-40)));
  });
}

/** A PDF marks no headings, so they are told by their larger type. Each part lies on one page. */
export function* outlinePages(pages: Line[][]): Generator<Part> {
  const bodySize = commonestSize(pages.flat());
  let title: string | undefined;
  // No part bears this title yet. A heading at the foot of a page waits for the next.
  let isNew = false;
  for (const [index, lines] of withoutFurniture(pages, bodySize).entries()) {
    let part: Part = { title, text: "", page: index + 1 };
    let previous: Line | undefined;
    for (const line of lines) {
      const follows = previous !== undefined && Math.abs(previous.y - line.y) < line.size * PARAGRAPH_GAP;
      const isLarge = line.size >= bodySize * HEADING_SIZE && /\p{L}{2}/u.test(line.text);
      const wraps = isNew && !part.text && follows && previous?.size === line.size;
      const heading = wraps ? `${title} ${line.text}` : line.text;
      if (isLarge && heading.length <= MAX_HEADING_CHARACTERS) {
        if (!wraps && (isNew || part.text)) yield part;
        part = { title: (title = heading), text: "", page: index + 1 };
        isNew = true;
      } else {
        part.text += (follows ? "\n" : "\n\n") + line.text;
      }
      previous = line;
    }
    if (part.text) yield part;
    isNew &&= !part.text;
  }
  if (isNew) yield { title, text: "", page: pages.length };
}
