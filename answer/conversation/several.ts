import { termsOf } from "../../text/terms.ts";
import { hasSubstance, isProse, statementsOf } from "../../search/asking-part.ts";
import { isStopWord } from "../../text/stop-words.ts";
import { type FindPart, idOf, lackedBy, ownTerms, type Part } from "./part.ts";
import { pointsBack, QUESTION_START } from "./reference.ts";

const MOST_PARTS = 5;
/** So many sentences that ask nothing make a report. */
const LEAST_STORY = 2;
const LONGEST_MESSAGE = 1000;
const ADDITIVE = String.raw`(?:oh,? )?(?:and also|and|also|plus|btw|by the way|second(?:ly)?|separately|unrelated|(?:another|one more|other) (?:question|thing))\b[,:]?`;
/** Where a second question may start. The group is set where the joint itself says that something is added. */
const JOINT = new RegExp(
  String.raw`((?<=[.?!;\n])\s*${ADDITIVE} |,? ${ADDITIVE} (?=${QUESTION_START})|, (?:and )?also,? |(?:^|\s+)\(?\d[.)] |\n\s*[-*] )|(?<=\?)\s+|[,;.] (?=how |what |why |where )|\n+`,
  "gi",
);
const ASKS = new RegExp(String.raw`^\W*${QUESTION_START}|\?`, "i");

/** In "is make_shared worth it?", the pronoun comes after a subject of the question's own. */
function leansOnLast(piece: string): boolean {
  return (
    pointsBack(piece) && ownTerms(piece.split(/\b(?:it|its|they|them|that|this)\b/i)[0] ?? "").length < 2
  );
}

/** The questions of a message, by its grammar alone. What cannot stand as a question stays with its neighbour. */
export function questionsIn(message: string): string[] {
  if (message.length > LONGEST_MESSAGE || !isProse(message)) return [message];
  const joints = [...message.matchAll(JOINT)];
  // The questions of a report are all about its one problem, unless it says that it adds another.
  const story = statementsOf(message).filter((sentence) => !ASKS.test(sentence));
  if (story.length >= LEAST_STORY && joints.every((joint) => joint[1] === undefined)) return [message];
  const questions: { from: number; to: number }[] = [];
  let [from, isAdded, start] = [0, false, 0];
  for (const [i, joint] of [...joints, undefined].entries()) {
    const to = joint?.index ?? message.length;
    const [piece, last] = [message.slice(from, to), questions.at(-1)];
    const asks = ASKS.test(piece) || isAdded || (i === 0 && joint?.[1] !== undefined && !piece.endsWith(":"));
    const stands = asks && hasSubstance(piece) && ownTerms(piece).length > 0 && !(last && leansOnLast(piece));
    if (stands && questions.length < MOST_PARTS) questions.push({ from: last || isAdded ? from : start, to });
    else if (last) last.to = to;
    [from, isAdded] = [to + (joint?.[0].length ?? 0), joint?.[1] !== undefined];
    if (to === 0) start = from;
  }
  return questions.length > 1 ? questions.map((one) => message.slice(one.from, one.to).trim()) : [message];
}

/** "How do I rename a list and delete my account?" has two, if the nearest thread has nothing of one half. */
function halvesOf({ text, threads: [nearest, ...others] }: Part): string[] {
  const halves = text.split(/,? and (?:also )?/i);
  const [first = "", second = ""] = halves;
  if (!nearest || halves.length !== 2 || !ASKS.test(first) || pointsBack(second)) return [];
  const terms = halves.map(ownTerms);
  const isElsewhere = (own: (typeof terms)[number]): boolean =>
    lackedBy(nearest, own).length * 2 >= own.length &&
    others.some((other) => lackedBy(other, own).length * 2 < own.length);
  if (terms.some(({ length }) => length < 2) || !terms.some(isElsewhere)) return [];
  const words = first.split(" ");
  const frame = words.slice(
    0,
    words.findIndex((word) => termsOf(word).some(({ text: term }) => !isStopWord(term))),
  );
  return [first, [...frame, second].join(" ")];
}

/** A message's questions, each searched by itself. Undefined if it is one question, or one thread answers them all. */
export async function severalParts(whole: Part, find: FindPart): Promise<Part[] | undefined> {
  const questions = questionsIn(whole.text);
  const texts = questions.length > 1 ? questions : halvesOf(whole);
  const parts: Part[] = [];
  for (const text of texts) parts.push(await find(text));
  const threads = new Set(parts.flatMap(({ best }) => idOf(best) ?? []));
  if (questions.length === 1)
    return threads.size === 2 && parts.every(({ verdict }) => verdict === "sure") ? parts : undefined;

  const { best } = whole;
  const isCovered = (part: Part): boolean =>
    best !== undefined &&
    (idOf(part.best) === idOf(best) ||
      (part.verdict !== "sure" &&
        lackedBy(best, ownTerms(part.text)).length * 3 <= ownTerms(part.text).length));
  return threads.size === 0 || parts.every(isCovered) ? undefined : parts;
}
