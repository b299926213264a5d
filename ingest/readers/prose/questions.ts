import type { Thread } from "../../../core/thread.ts";
import { type Part, postOf, toSections } from "./sections.ts";

export const QUESTION_LABEL = /^(Q|Question) ?\d*[:.][^\S\n]/;
export const ANSWER_LABEL = /^(A|Answer) ?\d*:[^\S\n]+(?=\S)/;

export function isQuestion(title: string): boolean {
  return (
    /[\p{L}\p{N}\p{Pe}"'`”+#>] ?[?？؟][!?"'”)]*( \([^()]*\))?$/u.test(title) || QUESTION_LABEL.test(title)
  );
}

function faqThread(part: Part, format: "text" | "markdown"): Thread {
  const { titleLine, startLine = 1 } = part;
  const title = part.title!.replace(QUESTION_LABEL, "").replace(/^\d{1,3}[.)] /, "");
  const question = { body: title, ...(titleLine && { startLine: titleLine, endLine: startLine - 1 }) };
  const answer = postOf(part);
  return { title, format, question, answers: [{ ...answer, body: answer.body.replace(ANSWER_LABEL, "") }] };
}

/** A thread for each heading that asks a question, and sections for the rest. */
export function* toThreadsAndSections(
  parts: Iterable<Part>,
  options: Parameters<typeof toSections>[1],
): Generator<Thread> {
  const sections: Part[] = [];
  const asks = ({ title = "" }: Part): boolean => isQuestion(title);
  for (const part of parts) {
    if (!asks(part) || !part.text.trim() || part.isOpening) {
      sections.push(part);
      continue;
    }
    // Bare headings just above a question only group the questions.
    while (sections.length > 0 && !sections.at(-1)!.text.trim() && !asks(sections.at(-1)!)) sections.pop();
    yield* toSections(sections.splice(0), options);
    yield faqThread(part, options.format);
  }
  yield* toSections(sections, options);
}
