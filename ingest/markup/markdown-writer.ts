import { trimBlankLines } from "../files/line-ends.ts";
import { createBlockWriter } from "./block-writer.ts";
import { addressOf, type Attributes, DROPPED, languageOf, MARKS, PLAIN_BLOCKS } from "./elements.ts";
import { fencedCode } from "../../text/fences.ts";
import { createInlineWriter } from "./inline-writer.ts";

/** What to do when the element ends. */
type Closer = (() => void) | undefined;

export interface MarkdownWriter {
  open(name: string, attributes: Attributes): Closer;
  text(text: string): void;
  finish(): string;
}

function tableOf(rows: string[][]): string {
  const width = rows.reduce((widest, row) => Math.max(widest, row.length), 0);
  const header = Array.from({ length: width }, (_, column) => rows[0]![column] ?? "");
  return [header, header.map(() => "---"), ...rows.slice(1)]
    .map((row) => `| ${row.join(" | ")} |`)
    .join("\n");
}

/** Turns a stream of HTML elements into Markdown. With `keepLines`, the text between them is Markdown already. */
export function createMarkdownWriter({ keepLines }: { keepLines: boolean }): MarkdownWriter {
  const blocks = createBlockWriter();
  const inline = createInlineWriter();
  const lists: { next?: number; items: number }[] = [];
  let dropped = 0;
  let containers = 0;
  let code: { text: string; language?: string } | undefined;
  let rows: string[][] | undefined;
  /** In a heading or a table cell, which Markdown keeps on one line. */
  let oneLine: "heading" | "cell" | undefined;

  const takeLine = (): string => inline.take().replace(/\s+/g, " ").trim();

  function endParagraph(): void {
    if (oneLine) return inline.text(" ");
    const text = inline.take();
    const paragraph = keepLines && containers === 0 ? trimBlankLines(text) : text.trim();
    // The one escape in prose: a stray fence would turn all that follows into code.
    if (paragraph) blocks.write(keepLines ? paragraph : paragraph.replace(/^(?=```|~~~)/gm, "\\"));
  }

  /** Also ends a table that turns out to lay out a page: its other cells become paragraphs. */
  function endTable(): void {
    const filled = rows?.filter((row) => row.some(Boolean)) ?? [];
    if (filled.length > 0) blocks.write(tableOf(filled));
    rows = oneLine = undefined;
    endParagraph();
  }

  function openCode(attributes: Attributes): Closer {
    endTable();
    const block = (code = { text: "", language: languageOf(attributes) });
    return () => {
      code = undefined;
      const text = trimBlankLines(block.text.replaceAll("\xa0", " "));
      if (text) blocks.write(fencedCode(text, block.language ?? ""));
    };
  }

  function openInCode(name: string, attributes: Attributes): Closer {
    const block = code!;
    if (name === "br") block.text += "\n";
    const language = name === "code" ? languageOf(attributes) : undefined;
    // One block may hold the same example in two languages.
    if (language && block.language && block.text.trim()) block.text += "\n\n";
    block.language ??= language;
    return name === "div" || name === "li" || name === "p" ? () => void (block.text += "\n") : undefined;
  }

  function openLine(kind: "heading" | "cell", end: (line: string) => void): Closer {
    endParagraph();
    oneLine = kind;
    return () => {
      if (oneLine !== kind) return endParagraph();
      oneLine = undefined;
      end(takeLine());
    };
  }

  function openContainer(marker: string, tight: boolean): Closer {
    endParagraph();
    if (oneLine) return endParagraph;
    blocks.enter(marker, tight);
    containers++;
    return () => {
      endParagraph();
      blocks.leave();
      containers--;
    };
  }

  function openBlock(name: string, attributes: Attributes): Closer {
    switch (name) {
      case "pre":
        return openCode(attributes);
      case "blockquote":
        return openContainer("> ", false);
      case "ul":
      case "ol": {
        endParagraph();
        const start = /^\d{1,6}$/.test(attributes.start ?? "") ? Number(attributes.start) : 1;
        lists.push({ next: name === "ol" ? start : undefined, items: 0 });
        return () => void (lists.pop(), endParagraph());
      }
      case "li": {
        const list = lists.at(-1) ?? { items: 0 };
        const marker = list.next === undefined ? "- " : `${list.next++}. `;
        return openContainer(marker, list.items++ > 0 || (lists.length > 1 && /^(-|1\.) $/.test(marker)));
      }
      case "table":
        endTable();
        rows = [];
        return endTable;
      case "tr":
        rows?.push([]);
        return undefined;
      case "td":
      case "th": {
        const row = rows?.at(-1);
        if (row && !oneLine) return openLine("cell", (cell) => row.push(cell.replaceAll("|", "\\|")));
        break;
      }
      case "hr":
        endParagraph();
        if (!oneLine) blocks.write("---");
        return undefined;
      default:
        if (/^h[1-6]$/.test(name)) {
          endTable();
          return openLine(
            "heading",
            (title) => title && blocks.write(`${"#".repeat(Number(name[1]))} ${title}`),
          );
        }
        if (!PLAIN_BLOCKS.has(name)) return undefined;
    }
    endParagraph();
    return endParagraph;
  }

  return {
    open(name, attributes) {
      if (dropped > 0 || DROPPED.has(name)) {
        dropped++;
        return () => void dropped--;
      }
      if (code) return openInCode(name, attributes);
      const mark = MARKS.get(name);
      if (mark) return inline.open(mark) ? inline.close : undefined;
      if (name === "a") return inline.open("link", addressOf(attributes.href)) ? inline.close : undefined;
      if (name === "br") return void inline.verbatim("  \n");
      if (name !== "img") return openBlock(name, attributes);
      const isEmoji = /\bemoji\b/.test(attributes.class ?? "");
      inline.image(
        attributes.alt?.replace(/\s+/g, " ").trim() ?? "",
        isEmoji ? undefined : addressOf(attributes.src),
      );
      return undefined;
    },
    text(text) {
      if (dropped > 0) return;
      if (code) code.text += text;
      else if (keepLines) inline.verbatim(text);
      else inline.text(text);
    },
    finish() {
      endTable();
      return blocks.finish();
    },
  };
}
