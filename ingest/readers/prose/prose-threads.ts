import { posix } from "node:path";
import type { Thread } from "../../../core/thread.ts";
import type { Candidate } from "./candidates.ts";
import { findOpenings, type Opening } from "./find-questions.ts";
import { dedent, type Outline } from "./outline.ts";
import { answerLabelOf } from "./question-signs.ts";
import { type Part, postOf, toSections } from "./sections.ts";

const CONTENTS = /^((table of )?contents|toc|index)$/i;
/** How far below a labelled question its `A:` is looked for. */
const MAX_DETAIL_LINES = 40;

/** A rule or an anchor after an answer belongs to the next question. */
function endOfAnswer(lines: string[]): number {
  const isTrimming = (line: string): boolean =>
    /^(([-*_=] ?){3,200}|<a (name|id)=[^<>]*>(<\/a>)?|)$/.test(line.trim());
  return lines.findLastIndex((line) => !isTrimming(line)) + 1;
}

function threadOf(outline: Outline, block: Candidate, end: number): Thread | undefined {
  const { format, placeOf } = outline;
  const { words: title, rest, isLabelled } = block;
  const start = rest === undefined ? block.end : block.end - 1;
  const below = [...(rest === undefined ? [] : [rest]), ...outline.lines.slice(block.end, end)];
  const first = below.findIndex((line) => line.trim());
  const labelled = below
    .slice(0, isLabelled ? MAX_DETAIL_LINES : first + 1)
    .findIndex((line, index) => answerLabelOf(line, { isLabelled: isLabelled && index === first }));
  const details = dedent(below.slice(0, Math.max(labelled, 0)))
    .join("\n")
    .trim();
  const lines = below.slice(Math.max(labelled, 0), endOfAnswer(below));
  const label = labelled < 0 ? "" : (answerLabelOf(lines[0] ?? "", block) ?? "");
  // The first line has lost its label or its question, so its indentation says nothing.
  const hangs = label !== "" || rest !== undefined;
  const isCode = format === "markdown" && block.kind === "heading";
  const body = hangs
    ? [(lines[0] ?? "").slice(label.length).trimStart(), ...dedent(lines.slice(1))]
    : isCode
      ? lines
      : dedent(lines);
  const answer = postOf({ text: body.join("\n"), start: start + Math.max(labelled, 0) }, outline);
  if (!answer.body || !title) return undefined;

  const key = (block.written ?? block.text)
    .replace(/^(Q|Question) ?\d*[:.]\s/, "")
    .replace(/^\d{1,3}[.)] /, "");
  const question = {
    body: details ? `${title}\n\n${details}` : title,
    ...placeOf(block.start, details ? start + labelled - 1 : block.end - 1),
  };
  return { title, ...(key !== title && { key }), format, question, answers: [answer] };
}

/** A thread for each question, and sections for the rest. `untitled` names the text above the first heading. */
export function threadsInOutline(
  outline: Outline,
  source: string,
  untitled = posix.basename(source),
): Thread[] {
  const { lines } = outline;
  const openings: (Opening | undefined)[] = [undefined, ...findOpenings(outline, source)];
  const threads: Thread[] = [];
  const parts: (Part & { asks?: boolean })[] = [];
  const endSections = (): void => {
    for (const section of toSections(parts.splice(0), outline, untitled)) threads.push(section);
  };
  const partOf = (start: number, end: number): Part => ({ start, text: lines.slice(start, end).join("\n") });
  let heading: string | undefined;

  for (const [index, opening] of openings.entries()) {
    const end = openings[index + 1]?.block.start ?? lines.length;
    const { block } = opening ?? {};
    const answerEnd = Math.min(end, block?.until ?? end);
    const thread = block && opening?.isQuestion ? threadOf(outline, block, answerEnd) : undefined;
    if (thread) {
      // Bare headings just above a question only group the questions.
      while (parts.length > 0 && !parts.at(-1)!.text.trim() && !parts.at(-1)!.asks) parts.pop();
      endSections();
      threads.push(thread);
      const after = partOf(answerEnd, end);
      if (after.text.trim()) parts.push({ ...after, title: heading });
      continue;
    }
    const part = partOf(block?.end ?? 0, end);
    if (block && !block.asks) heading = block.text;
    if (part.text.trim() || !CONTENTS.test(block?.text ?? ""))
      parts.push({ ...part, title: block?.text, titleLine: block?.start, asks: block?.asks });
  }
  endSections();
  return threads;
}
