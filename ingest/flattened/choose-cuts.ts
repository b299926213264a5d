import type { Cut } from "../../core/thread.ts";
import { TAGS, type Tag, type TaggedLine } from "./tagger.ts";

/** Added to the log probability of an answer's start: two answers run together do more harm than one cut in two. */
const ANSWER_BONUS = 0.6;
/** A question with no answer is rare, and more often one question cut in two. */
const UNANSWERED = -2;
const NEVER = -Infinity;

/** The score of going from one line's tag to the next one's. */
const STEPS: Record<Tag, Record<Tag, number>> = {
  questionStart: { questionStart: UNANSWERED, inQuestion: 0, answerStart: ANSWER_BONUS, inAnswer: NEVER },
  inQuestion: { questionStart: UNANSWERED, inQuestion: 0, answerStart: ANSWER_BONUS, inAnswer: NEVER },
  answerStart: { questionStart: 0, inQuestion: NEVER, answerStart: ANSWER_BONUS, inAnswer: 0 },
  inAnswer: { questionStart: 0, inQuestion: NEVER, answerStart: ANSWER_BONUS, inAnswer: 0 },
};

/** The likeliest sequence of tags in which roles change only at a cut (Viterbi). */
export function chooseCuts(lines: TaggedLine[]): Cut[] {
  const cameFrom = new Uint8Array(lines.length * TAGS.length);
  let scores = TAGS.map(() => 0);
  lines.forEach((line, row) => {
    scores = TAGS.map((tag, column) => {
      const ways = TAGS.map((previous, index) => scores[index]! + STEPS[previous][tag]);
      const best = Math.max(...ways);
      cameFrom[row * TAGS.length + column] = ways.indexOf(best);
      return best + Math.log(line[tag]);
    });
  });
  const cuts: Cut[] = [];
  let column = scores.indexOf(Math.max(...scores));
  for (let row = lines.length - 1; row >= 0; row--) {
    const startLine = lines[row]!.number;
    if (TAGS[column] === "questionStart") cuts.push({ role: "question", startLine });
    if (TAGS[column] === "answerStart") cuts.push({ role: "answer", startLine });
    column = cameFrom[row * TAGS.length + column]!;
  }
  return cuts.reverse();
}
