import { splitSentences } from "../../ingest/sentences.ts";
import { matchThread } from "../../search/matching.ts";
import { stanceOf, takesSameSide } from "../../search/opposites.ts";
import { subjectTerms } from "../../search/query.ts";
import type { RankedThread } from "../../search/ranker.ts";
import { missingWords } from "../judging/judge.ts";
import { missingTerms, SEARCHED_CHARACTERS } from "../judging/missing-terms.ts";
import { askedTerms, type FindPart, idOf, lackedBy, ownTerms, type Part } from "./part.ts";
import { isFragment, pointsBack } from "./reference.ts";

const LONGEST_FOLLOW_UP = 240;
/**
 * How a message may lean on the chat, and how many terms it needs to stand alone all the same, if the judge is sure
 * of it. `bare`: it has no subject. `pronoun`: it points back. `fragment`: "and on Windows?". `short`: it may be either.
 * The pronouns of other languages are not known here. `generic`: it is like "what does it cost?", or has only stop
 * words. `unparsed`: it is merely short.
 */
const TERMS_TO_STAND_ALONE = { bare: 2, pronoun: 3, fragment: 3, short: 1 };
export type Leaning = keyof typeof TERMS_TO_STAND_ALONE | "generic" | "unparsed";

export function leaningOf(message: string): Leaning | undefined {
  if (message.length > LONGEST_FOLLOW_UP) return undefined;
  const { length } = ownTerms(message);
  return length === 0
    ? "bare"
    : pointsBack(message)
      ? "pronoun"
      : isFragment(message)
        ? "fragment"
        : length <= 3
          ? "short"
          : undefined;
}

/** Whether the message names all that its best thread's title does, and so needs no subject from the chat. */
function asksWholeTitle({ best, query }: Part): boolean {
  const title = subjectTerms(best?.match.stored.thread.title ?? "");
  return title.length >= 2 && title.every(({ text }) => query.terms.some((term) => term.text === text));
}

function follows(leaning: Leaning, alone: Part, subject: Part): boolean {
  if (alone.text.toLowerCase() === subject.text.toLowerCase()) return false;
  const terms = askedTerms(alone.query);
  const missing = subject.best ? lackedBy(subject.best, terms) : terms;
  if (leaning === "generic" || leaning === "unparsed") {
    const { best, verdict } = alone;
    const other = idOf(best) === idOf(subject.best) ? undefined : best;
    if (other && verdict === "sure" && terms.length >= TERMS_TO_STAND_ALONE.bare) return false;
    return (
      leaning === "generic" ||
      (missing.length === 0 && (!other || lackedBy(other, terms, "title").length > 0))
    );
  }
  const count = (leaning === "bare" ? alone.query.terms : terms).length;
  const standsAlone =
    alone.verdict === "sure" &&
    count >= TERMS_TO_STAND_ALONE[leaning] &&
    (leaning !== "pronoun" || missing.length > 0);
  if (idOf(alone.threads[0]) !== idOf(subject.best) && (standsAlone || asksWholeTitle(alone))) return false;
  if (leaning === "bare" || leaning === "pronoun") return true;
  if (leaning === "fragment") return terms.length <= 2 || missing.length * 2 <= terms.length;
  return missing.length === 0 || (alone.verdict !== "sure" && missing.length * 3 <= terms.length);
}

/** The subject was judged already. What is left to judge is whether the thread has the words that the follow-up adds. */
function judged(
  thread: RankedThread,
  { query }: Part,
  leaning: Leaning,
  subjectVerdict: Part["verdict"],
): Pick<Part, "best" | "verdict" | "missing"> {
  // "Turn it off" is met by a sentence that says how to remove it.
  const stance = stanceOf(query.text);
  const sentences = thread.posts.flatMap(({ post }) =>
    splitSentences(post.text.slice(0, SEARCHED_CHARACTERS)),
  );
  const hasSide = stance.sides.some(Boolean) && sentences.some((one) => takesSameSide(stance, stanceOf(one)));
  const own = askedTerms(query).filter(({ text }) => !hasSide || stance.stems.has(text));
  const lacked = missingTerms(query, matchThread(query, thread.match.stored)).filter(({ term }) =>
    own.some(({ text }) => text === term.text),
  );
  const missing = missingWords(query, lacked);
  if (missing.length === 0) return { best: thread, verdict: subjectVerdict, missing };
  // A thread may name a price without the word "cost".
  if (leaning === "generic") return { best: thread, verdict: "unsure", missing: [] };
  // "And on Windows?" asks for just that word. After a pronoun, a word that other threads have may be a paraphrase.
  const isAbsent =
    lacked.length === own.length &&
    (isFragment(query.text) || lacked.every(({ term }) => term.threads === 0));
  return isAbsent
    ? { best: undefined, verdict: "not found", missing }
    : { best: thread, verdict: "unsure", missing };
}

/** One word that merely stands in some answer may as well lean on the chat, by a pronoun that is not known here. */
function inDoubt(alone: Part): Part {
  const { best, verdict, query } = alone;
  const terms = askedTerms(query);
  const isSlight = best && terms.length === 1 && lackedBy(best, terms, "title").length > 0;
  return isSlight && verdict === "sure" ? { ...alone, verdict: "unsure" } : alone;
}

/** The message as a follow-up on the chat's last question, or as it is if it has a subject of its own. */
export async function resolveFollowUp(
  alone: Part,
  leaning: Leaning,
  last: Part,
  find: FindPart,
): Promise<Part> {
  const subject = last.followUp?.on ?? last;
  if (!follows(leaning, alone, subject)) return leaning === "unparsed" ? inDoubt(alone) : alone;

  const together = await find(`${subject.query.text} ${alone.text}`, true);
  const terms = askedTerms(alone.query);
  const same = together.threads.find((thread) => idOf(thread) === idOf(subject.best));
  // The chat stays in its thread, unless another one on the subject has more of what the follow-up adds.
  const gaps = (thread: RankedThread): number =>
    lackedBy(thread, terms).length + lackedBy(thread, terms, "title").length / 2;
  const stays = same && (!together.best || gaps(together.best) >= gaps(same));
  const [thread, { verdict, missing }] = stays ? [same, subject] : [together.best, together];
  const finding = thread && judged(thread, alone, leaning, verdict);
  // Where the subject itself led nowhere, there is nothing to stay with.
  if (!finding?.best && !subject.best && alone.best && terms.length > 0) return alone;
  const inherited = finding?.verdict === "unsure" && finding.missing.length === 0 && { missing };
  return { ...together, ...finding, ...inherited, followUp: { query: alone.query, on: subject } };
}
