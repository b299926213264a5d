import type { PostDetails } from "../../../core/thread.ts";

/** A stretch of prose that could be a heading or a question, with what its format tells of its look. */
export interface Block {
  /** Its words on one line, without markup. */
  text: string;
  /** Indexes into the lines; `end` is exclusive. */
  start: number;
  end: number;
  /**
   * How far it stands out. A `lead` introduces what follows: a bold line, a term, the summary of a folded block.
   * `styled` text is merely unlike the body, as a list item is.
   */
  kind: "heading" | "lead" | "styled" | "plain";
  /** Of a heading: 1 is the highest. */
  level?: number;
  /** Blocks that look alike have the same. */
  look: string;
  indent?: number;
  /** It reads like a heading, in a format that marks none. */
  isCaption?: boolean;
  /** The start of its answer, where that shares its lines. */
  rest?: string;
  /** The line at which the folded block that it opens ends. */
  until?: number;
  /** Its line as the file has it, where that was converted. */
  written?: string;
  /** What leads to it in its page's address. */
  anchor?: string;
}

/** What every prose format is turned into. */
export interface Outline {
  format: "text" | "markdown";
  lines: string[];
  blocks: Block[];
  /** Where these lines, both included, stand in the file. */
  placeOf(first: number, last: number): Pick<PostDetails, "startLine" | "endLine" | "page">;
  /** Plain text has no way to set a question apart, so one that stands alone counts. */
  isUnstyled?: boolean;
}

/** A line of Markdown that was made from line `number` of a file. */
export interface SourceLine {
  text: string;
  number: number;
}

// A conversion to Markdown carries what Markdown cannot say in these, which Unicode keeps for a program's own use.
const LEAD = "\ufdd0";
export const FOLD_END = "\ufdd1";
/** The look of a tab's label. */
export const TAB = "fold.tab";

/** A paragraph of Markdown that is read back as a lead with this look. */
export function markLead(look: string, markdown: string): string {
  return `${LEAD}${look.replace(/[^\w.-]/g, "")}${LEAD}${markdown}`;
}

export function readLead(line: string): { look: string; unmarked: string } | undefined {
  const [before, look, ...words] = line.includes(LEAD) ? line.split(LEAD) : [];
  return look === undefined ? undefined : { look, unmarked: before + words.join("") };
}

export function sourceLines(text: string): SourceLine[] {
  return text.split("\n").map((line, index) => ({ text: line, number: index + 1 }));
}

export function indentOf(line: string): number {
  return line.length - line.trimStart().length;
}

/** The lines without the indentation that they share. */
export function dedent(lines: string[]): string[] {
  const shared = lines.reduce(
    (least, line) => (line.trim() ? Math.min(least, indentOf(line)) : least),
    Infinity,
  );
  return lines.map((line) => line.slice(shared));
}
