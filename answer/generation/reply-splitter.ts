import { splitSentences } from "../../text/sentences.ts";
import { CODE_SPAN, MODEL_MARKER } from "../quoting/marker-text.ts";

const LEAD = /^[\s>]*(?:(?<bullet>[-*+•]|\d{1,3}[.)])\s+|(?<heading>#{1,6})\s+)?/;
/** A model may open a fence at the end of a sentence. */
const OPENING_FENCE =
  /(?:^(?<indent>\s*)(?:(?:[-*+]|\d{1,3}[.)])\s+)?(?<fence>`{3,}|~{3,})|(?<=\s)(?<late>`{3,}))(?<language>[\w+#-]*)(?: [^`]*)?$/;
const THINKING = /<(\/?)(?:think|thinking|reasoning)>$/i;
/** Prose that cannot be cut for this long is cut anyway, which bounds the work for each character. */
const LONGEST_PENDING = 3000;
const LONGEST_TAG = "</reasoning>".length;

/** `line` counts the reply's paragraphs, items and code blocks. `bullet` is `-` or such as `2.`, in a list item. */
export type Piece =
  | { kind: "sentence"; text: string; line: number; bullet?: string }
  | { kind: "code"; text: string; line: number; language: string; after: string };

export interface ReplySplitter {
  /** The pieces that this text completes. */
  push(text: string): Piece[];
  /** The pieces that were still open when the reply ended. */
  end(): Piece[];
}

/** The same length, with nothing in code or markers that could end a sentence. A marker joins the sentence before it. */
function masked(prose: string): string {
  return prose
    .replace(CODE_SPAN, (span) => `\`${"x".repeat(span.length - 2)}\``)
    .replace(MODEL_MARKER, (marker, at: number, text: string) =>
      (/[\w\]]/.test(text.charAt(at - 1)) && text[at - 1] !== "]" ? "x" : " ").repeat(marker.length),
    )
    .replace(/(?<=\S)( {1,200})([.!?])(?=\s)/g, (whole, gap: string, stop: string, at: number) =>
      prose[at + gap.length - 1] === " " ? whole : "x".repeat(gap.length) + stop,
    );
}

function sentencesOf(prose: string): string[] {
  const mask = masked(prose);
  let from = 0;
  const starts = splitSentences(mask).map((sentence, i) => {
    const start = mask.indexOf(sentence, from);
    from = start + sentence.length;
    return i === 0 ? 0 : start;
  });
  return starts.map((start, i) => prose.slice(start, starts[i + 1]));
}

/** Whether a code span, a marker or a link has begun and not ended. */
function isOpen(prose: string): boolean {
  return /`|\[[^\]]{0,100}$|【[^】]{0,100}$|\((?:sources?:?[\d ,#]{0,20})?$/i.test(
    prose.replace(CODE_SPAN, "x"),
  );
}

/**
 * Cuts a model's reply into sentences and code blocks as it arrives, and leaves out its thinking and its headings.
 * It reads one character at a time, so the pieces cannot depend on how the stream was cut.
 */
export function createReplySplitter(): ReplySplitter {
  let pieces: Piece[] = [];
  let pending = "";
  let line = 0;
  /** Set once the line's leading marks have been read. */
  let lead: { bullet?: string; heading?: string } | undefined;
  let fence: { mark: string; indent: number; language: string; lines: string[] } | undefined;
  /** The last characters of the thinking, while in it. */
  let thinking: string | undefined;
  let mayHoldEnd = false;
  let mayBeWrapped = false;

  function cutProse(isWhole: boolean): void {
    const marks = lead ? undefined : LEAD.exec(pending);
    const sentences = sentencesOf(pending.slice(marks?.[0].length ?? 0));
    if (!isWhole && sentences.length < 2) return;
    lead ??= { ...marks?.groups };
    pending = isWhole ? "" : (sentences.pop() ?? "");
    const bullet = lead.bullet?.replace(/^\D/, "-");
    if (!lead.heading)
      pieces.push(
        ...sentences.map((text) => ({ kind: "sentence" as const, text: text.trim(), line, bullet })),
      );
  }

  function endProse(): void {
    cutProse(true);
    [lead, mayHoldEnd, mayBeWrapped] = [undefined, false, false];
    line++;
  }

  function endCode(after: string): void {
    if (fence)
      pieces.push({
        kind: "code",
        text: fence.lines.join("\n"),
        line: line++,
        language: fence.language,
        after,
      });
    fence = undefined;
  }

  function endCodeLine({ mark, indent, lines }: NonNullable<typeof fence>): void {
    const text = pending.trimStart();
    const after = text.replace(/^(?:`+|~+)/, "");
    if (text.startsWith(mark) && !/[\p{L}\p{N}]/u.test(after.replace(MODEL_MARKER, ""))) endCode(after);
    else lines.push(pending.slice(Math.min(indent, pending.length - text.length)));
    pending = "";
  }

  function endLine(): void {
    if (fence) return endCodeLine(fence);
    const opening = /```|~~~/.test(pending) && isFenceLine() ? OPENING_FENCE.exec(pending.trimEnd()) : null;
    if (opening) {
      const { fence: mark, late = "", language = "" } = opening.groups as Record<string, string | undefined>;
      const indent = mark ? pending.indexOf(mark) : 0;
      pending = pending.slice(0, opening.index);
      endProse();
      fence = { mark: mark ?? late, indent, language, lines: [] };
    } else if (/[\p{L}\p{N},`] ?$/u.test(pending.slice(-2)) && !/^\s*#{1,6}\s/.test(pending))
      mayBeWrapped = true;
    else endProse();
  }

  const isFenceLine = (): boolean => /```|~~~/.test(pending.replace(CODE_SPAN, ""));

  function read(character: string): void {
    if (thinking !== undefined) {
      thinking = (thinking + character).slice(-LONGEST_TAG);
      if (THINKING.exec(thinking)?.[1]) thinking = undefined;
      return;
    }
    if (character === "\r") return;
    if (mayBeWrapped) {
      // Half a sentence must not be judged alone: "do not" may be the other half.
      if (character === " ") return;
      if (/\p{Ll}/u.test(character)) [pending, mayBeWrapped] = [`${pending} `, false];
      else endProse();
    }
    if (character === "\n") return endLine();
    pending += character;
    if (fence) return;
    if (pending.length > LONGEST_PENDING) return endProse();

    const tag = character === ">" ? THINKING.exec(pending.slice(-LONGEST_TAG)) : null;
    if (tag && !pending.replace(CODE_SPAN, "").includes("`")) {
      // With some servers the opening tag is part of the prompt, so what came before a lone end tag was thinking.
      if (tag[1]) pending = "";
      else [pending, thinking] = [pending.slice(0, -tag[0].length), ""];
    } else if (/[.!?。！？]/.test(character)) mayHoldEnd = true;
    else if (character === " " && mayHoldEnd && !isOpen(pending)) {
      cutProse(false);
      mayHoldEnd = /[.!?。！？]\S{0,3}\s*$/.test(masked(pending).trimEnd().slice(-4));
    }
  }

  function taken(): Piece[] {
    const done = pieces;
    pieces = [];
    return done;
  }

  return {
    push(text) {
      for (let i = 0; i < text.length; i++) read(text.charAt(i));
      return taken();
    },
    end() {
      if (fence && pending) endCodeLine(fence);
      if (fence) endCode("");
      endProse();
      return taken();
    },
  };
}
