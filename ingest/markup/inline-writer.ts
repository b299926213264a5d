import { inlineCode } from "../../text/fences.ts";

export type Mark = "**" | "*" | "~~" | "^" | "code" | "link";

interface OpenMark {
  mark: Mark;
  /** The first piece that it covers. */
  start: number;
  href?: string;
}

export interface InlineWriter {
  /** Text in which, as in HTML, any run of white space is one space. */
  text(text: string): void;
  verbatim(text: string): void;
  image(alt: string, src: string | undefined): void;
  /** False, and nothing to close, where the mark would have no effect: inside itself or inside code. */
  open(mark: Mark, href?: string): boolean;
  close(): void;
  /** What was written since the last call. Marks that are still open go on in what follows. */
  take(): string;
}

function link(label: string, href: string | undefined): string {
  if (!href) return label;
  const target = href.replace(/[ <>]/g, encodeURIComponent);
  const isBalanced = target.split("(").length === target.split(")").length;
  const safe = isBalanced ? target : target.replaceAll("(", "%28").replaceAll(")", "%29");
  return label === href && /^https?:/.test(href) ? safe : `[${label}](${safe})`;
}

function wrap(content: string, { mark, href }: OpenMark): string {
  // Markdown allows no space just inside a mark, so it moves outside.
  const core = content.trim();
  if (!core) return content;
  const before = content.slice(0, content.length - content.trimStart().length);
  const after = content.slice(before.length + core.length);
  if (mark === "code") return before + inlineCode(core) + after;
  if (mark === "link") return before + link(core, href) + after;
  if (mark === "^")
    return before + (/^-?\w{1,4}$/.test(core) && !/^(st|nd|rd|th)$/.test(core) ? "^" : "") + core + after;
  return before + (core.includes("\n\n") ? core : mark + core + mark) + after;
}

/** Builds one paragraph, heading or table cell at a time. */
export function createInlineWriter(): InlineWriter {
  const marks: OpenMark[] = [];
  const pieces: string[] = [];
  let afterSpace = true;

  const isOpen = (mark: Mark): boolean => marks.some((open) => open.mark === mark);
  const apply = (open: OpenMark): void => void pieces.push(wrap(pieces.splice(open.start).join(""), open));

  function verbatim(text: string): void {
    if (!text) return;
    pieces.push(text);
    afterSpace = text.endsWith(" ") || text.endsWith("\n");
  }

  return {
    verbatim,
    text(text) {
      const collapsed = text.replace(/[ \t\n\f\r\xa0]{2,}|[\t\n\f\r\xa0]/g, " ");
      verbatim(afterSpace && collapsed.startsWith(" ") ? collapsed.slice(1) : collapsed);
    },
    image(alt, src) {
      verbatim(isOpen("link") || isOpen("code") ? alt || "image" : link(alt || (src ? "image" : ""), src));
    },
    open(mark, href) {
      if (isOpen(mark) || isOpen("code")) return false;
      marks.push({ mark, start: pieces.length, href });
      return true;
    },
    close: () => apply(marks.pop()!),
    take() {
      if (pieces.length === 0) return "";
      for (const open of marks.toReversed()) apply(open);
      const content = pieces.splice(0).join("");
      for (const open of marks) {
        open.start = 0;
        // A link around many blocks gives its address once.
        if (content.trim()) open.href = undefined;
      }
      afterSpace = true;
      return content;
    },
  };
}
