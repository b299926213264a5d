import type { Thread } from "../../../core/thread.ts";
import { fencedRanges } from "../../../text/fences.ts";
import type { ReadOptions } from "../reader.ts";
import { countWords, isQuestion, splitTags } from "./question-signs.ts";

const MANY = 5;

function proseLines(text: string): string[] {
  const code = fencedRanges(text);
  return [0, ...code.map(({ end }) => end)].flatMap((from, index) =>
    text.slice(from, code[index]?.start).split("\n"),
  );
}

function readsLikeQuestion(line: string): boolean {
  const { words, isLabelled } = splitTags(line);
  const [opening = ""] = words.split(/(?<=[?？]) /, 1);
  return isLabelled || (countWords(opening) >= 3 && isQuestion(opening) && !/\. \p{Lu}/u.test(opening));
}

/** Passes a document's threads on, and warns if more questions seem to lie in their text than were found. */
export function checkedForMissedQuestions(
  threads: Thread[],
  source: string,
  { warn }: ReadOptions,
): Thread[] {
  const found = threads.filter(({ section }) => !section).length;
  const missed = threads
    .flatMap(({ answers }) => answers.flatMap(({ body }) => proseLines(body)))
    .map((line) =>
      line
        .slice(0, 1000)
        .replace(/[*_`>|[]|\]\([^()]*\)/g, "")
        .trim(),
    )
    .filter(readsLikeQuestion);
  if (missed.length >= MANY && missed.length > found) {
    warn(
      `${source} gave ${found || "no"} question${found === 1 ? "" : "s"}, but ${missed.length} of its other lines read like one, ` +
        `such as "${missed[0]!.slice(0, 100)}". If they are questions, make each a heading or start it with "Q:".`,
    );
  }
  return threads;
}
