import type { Candidate } from "./candidates.ts";
import { readsAsSentence } from "./question-signs.ts";

const countOf = ({ number }: Candidate): number => number!.at(-1)!;
const chapterOf = ({ number }: Candidate): string => number!.slice(0, -1).join();

function follows(one: Candidate, other: Candidate | undefined): boolean {
  return (
    other?.look === one.look && chapterOf(one) === chapterOf(other) && countOf(one) === countOf(other) + 1
  );
}

/** Leaves out the lists inside an answer: they are indented, or start again while the questions' count goes on. */
function withoutInnerLists(asking: Candidate[]): Candidate[] {
  const kept: Candidate[] = [];
  const endsList = (one: Candidate): boolean => Boolean(one.above?.asks) && follows(one, one.above);
  for (let index = 0; index < asking.length; index++) {
    const one = asking[index]!;
    const last = kept.at(-1);
    if (last && countOf(one) === countOf(last) && endsList(last)) kept.pop();
    else if (!follows(one, last)) {
      if (endsList(one) || (last && (one.indent ?? 0) > (last.indent ?? 0) + 1)) continue;
      let end = index + 1;
      while (end < asking.length && follows(asking[end]!, asking[end - 1])) end++;
      if (last && countOf(one) === 1 && asking[end] && follows(asking[end]!, last)) {
        index = end - 1;
        continue;
      }
    }
    kept.push(one);
  }
  return kept;
}

/** The items between two questions that fill a gap in their count. */
function gapFillers(between: Candidate[], before?: Candidate, after?: Candidate): Candidate[] {
  const found: Candidate[] = [];
  let next = after;
  for (const one of between.toReversed()) {
    if (!next || follows(next, before)) break;
    if (one.isAnswered && follows(next, one)) found.push((next = one));
  }
  if (next && follows(next, before)) return found;
  let last = before;
  for (const one of between) {
    if (!last || one === next || !follows(one, last) || !one.isAnswered) break;
    found.push((last = one));
  }
  return found;
}

/** The questions among numbered blocks of one look: those that ask, and those that are counted along with them. */
export function numberedQuestions(blocks: Candidate[]): Candidate[] {
  const asking = new Set(withoutInnerLists(blocks.filter(({ asks, isAnswered }) => asks && isAnswered)));
  const questions = [...asking];
  let between: Candidate[] = [];
  let before: Candidate | undefined;
  for (const one of [...blocks, undefined]) {
    if (one && !asking.has(one)) between.push(one);
    else {
      for (const filler of gapFillers(between, before, one)) questions.push(filler);
      [between, before] = [[], one];
    }
  }
  // In a FAQ that counts `2.1`, `2.2`, a whole chapter may state its problems and ask nothing.
  const chapters = new Set(questions.map(chapterOf));
  for (const one of blocks) {
    const isProblem = one.isInFaq && one.isAnswered && one.number!.length > 1 && readsAsSentence(one.words);
    const isCounted = countOf(one) === 1 || follows(one, questions.at(-1));
    if (isProblem && isCounted && !chapters.has(chapterOf(one))) questions.push(one);
  }
  // Where few of them ask, these are a manual's steps or chapters.
  return asking.size * 2 >= questions.length ? questions : [];
}
