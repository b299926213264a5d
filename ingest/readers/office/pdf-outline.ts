import type { Block, Outline } from "../prose/outline.ts";
import { joinLines, splitParagraph, wraps } from "../prose/paragraph.ts";
import { plainBlocks } from "../prose/text-outline.ts";

/** A run of text as it is drawn, or a line of such runs with the type of most of its characters. */
export interface Line {
  text: string;
  size: number;
  /** Tells the file's fonts apart. Empty for one of fixed width. */
  font: string;
  /** From the left and from the bottom of the page. */
  x: number;
  y: number;
}

/** Against the size of the body text. */
const HEADING_SIZE = 1.15;
const PARAGRAPH_GAP = 1.6;
const MAX_HEADING_CHARACTERS = 400;
const RUNNING_HEAD_PAGES = 3;

function commonest<Value>(pieces: Line[], valueOf: (piece: Line) => Value): Value | undefined {
  const characters = new Map<Value, number>();
  for (const piece of pieces)
    characters.set(valueOf(piece), (characters.get(valueOf(piece)) ?? 0) + piece.text.length);
  return [...characters].sort((a, b) => b[1] - a[1])[0]?.[0];
}

export function toLines(runs: (Line & { endsLine: boolean })[]): Line[] {
  const lines: Line[] = [];
  let pieces: Line[] = [];
  let text = "";
  const endLine = (): void => {
    const size = commonest(pieces, (piece) => Math.round(piece.size * 2) / 2)!;
    if (text.trim())
      lines.push({ ...pieces[0]!, text: text.trim(), size, font: commonest(pieces, ({ font }) => font)! });
    [pieces, text] = [[], ""];
  };
  for (const run of runs) {
    const last = pieces.at(-1);
    // An answer may start on its question's line: in other type, or in a table's next cell.
    const answers =
      last &&
      /\p{L}[?？]\s*$/u.test(text.slice(-4)) &&
      (run.font !== last.font || /^[\p{Lu}\d]/u.test(run.text));
    if (run.text.trim() && last && (answers || Math.abs(run.y - pieces[0]!.y) > run.size)) endLine();
    if (run.text.trim()) pieces.push(run);
    text += run.text;
    if (run.endsLine) endLine();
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
    /^((page )?\d{1,4}( ?(of|\/) ?\d{1,4})?|- \d{1,4} -|[ivx]{1,5})$/i.test(edge.text) ||
    counts.get(shapeOf(edge))! >= RUNNING_HEAD_PAGES;
  return pages.map((lines) => {
    const furniture = edgesOf(lines, bodySize).filter(isFurniture);
    return lines.filter((line) => !furniture.includes(line) && !/(\. ?){8} *\d+$/.test(line.text.slice(-40)));
  });
}

/** The distance between the lines of a paragraph, in font sizes. Where a line starts in lower case, it is one. */
function lineSpacing(lines: Line[]): number {
  const gaps = lines
    .flatMap((line, index) =>
      index > 0 && /^\p{Ll}/u.test(line.text) ? (lines[index - 1]!.y - line.y) / line.size : [],
    )
    .filter((gap) => gap > 0 && gap < 3);
  return gaps.sort((a, b) => a - b)[gaps.length >> 1] ?? 0;
}

type PlacedLine = Line & { page: number };

/** Runs of lines in one type, each with whether a gap parts it from the one before. */
function toParagraphs(lines: PlacedLine[]): { lines: PlacedLine[]; isApart: boolean }[] {
  const widest = Math.max(PARAGRAPH_GAP, lineSpacing(lines) * 1.15);
  const paragraphs: ReturnType<typeof toParagraphs> = [];
  for (const [index, line] of lines.entries()) {
    const above = lines[index - 1];
    const isAlike = above?.size === line.size && (above.font === line.font || !above.font || !line.font);
    const follows =
      above !== undefined &&
      (above.page === line.page
        ? Math.abs(above.y - line.y) < line.size * widest
        : isAlike && wraps(above.text, line.text));
    if (follows && isAlike) paragraphs.at(-1)!.lines.push(line);
    else paragraphs.push({ lines: [line], isApart: !follows });
  }
  return paragraphs;
}

/** A PDF marks no headings, so they are told by their larger type, and leads by another font than the body's. */
export function outlinePages(pages: Line[][]): Outline {
  const bodySize = commonest(pages.flat(), ({ size }) => size) ?? 0;
  const placed = withoutFurniture(pages, bodySize).flatMap((lines, index) =>
    lines.map((line) => ({ ...line, page: index + 1 })),
  );
  const bodyFont = commonest(
    placed.filter(({ font, text }) => font && !/[?？]$/.test(text)),
    ({ font }) => font,
  );
  const sizes = [...new Set(placed.map(({ size }) => size))].sort((a, b) => b - a);
  const lines: string[] = [];
  const pageOf: number[] = [];
  const paragraphs = toParagraphs(placed).map((paragraph) => {
    const [first] = paragraph.lines as [PlacedLine];
    for (const { text, page } of paragraph.isApart
      ? [{ ...first, text: "" }, ...paragraph.lines]
      : paragraph.lines) {
      lines.push(text);
      pageOf.push(page);
    }
    return { ...paragraph, first, start: lines.length - paragraph.lines.length, end: lines.length };
  });

  const blocks = paragraphs.flatMap(({ first, start, end, lines: own }): Block[] => {
    const { size, font } = first;
    const texts = lines.slice(start, end);
    const text = joinLines(texts);
    const isLarge = size >= bodySize * HEADING_SIZE && /\p{L}{2}/u.test(text);
    if (
      text.length <= MAX_HEADING_CHARACTERS &&
      (isLarge || (font && (font !== bodyFont || size > bodySize) && !/^\p{Ll}/u.test(text)))
    ) {
      const style = isLarge
        ? { kind: "heading" as const, level: Math.min(sizes.indexOf(size) + 1, 50) }
        : { kind: "lead" as const };
      // Two in a row, as in a table of contents, each have their number.
      const starts = splitParagraph(texts)
        .map(({ from }) => from)
        .filter((from) => from === 0 || /^(\d+[.)]|Q\d*[.:)])/.test(texts[from]!));
      return starts.map((from, index) => {
        const to = starts[index + 1] ?? texts.length;
        return {
          ...style,
          text: joinLines(texts.slice(from, to)),
          start: start + from,
          end: start + to,
          look: `${size} ${font}`,
        };
      });
    }
    return plainBlocks(lines, start, end).map((block) => ({
      ...block,
      indent: (own[block.start - start]!.x / size) * 1.5,
    }));
  });
  return {
    format: "text",
    lines,
    blocks,
    placeOf: (first) => ({ page: pageOf[Math.min(first, pageOf.length - 1)] }),
  };
}
