import { type FindPart, idOf, ownTerms, type Part } from "./part.ts";
import { isFragment, pointsBack } from "./reference.ts";

const LONGEST_FOLLOW_UP = 240;
/**
 * How a message may lean on the chat, and the log odds that this gives to its being a follow-up. `bare`: it has no
 * subject. `pronoun`: it points back. `fragment`: "and on Windows?". `short` and `whole`: it may be either. The pronouns
 * of other languages are not known here. `generic`: it is like "what does it cost?", or has only stop words.
 */
const LEANINGS = { bare: 6, generic: 4, pronoun: 3, fragment: 0.5, short: -0.5, whole: -0.5 };
/** What it adds to those odds that the message leads to the chat's thread by itself, and that this has its words. */
const EVIDENCE = { sameThread: 3, words: 2, wordsUnread: 3 };
/** Odds below these all mean that nothing was found. Where both ways have such, only the wording tells what was meant. */
const NO_ANSWER = -1.5;
export type Leaning = keyof typeof LEANINGS;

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
          : "whole";
}

/** The log odds that the documents give to its being a follow-up. */
function evidenceOf(together: Part, alone: Part): number {
  const lead = Math.max(together.odds, NO_ANSWER) - Math.max(alone.odds, NO_ANSWER);
  const { inChat = 0, coverage = 0 } = together.grounds?.signals ?? {};
  if (!inChat) return lead;
  const isSameThread = together.best !== undefined && idOf(alone.threads[0]) === idOf(together.best);
  // With no reader, only the message's words show that the thread has anything for it.
  const words = together.asked.reader
    ? EVIDENCE.words * (coverage - 0.5)
    : EVIDENCE.wordsUnread * (coverage - 1);
  return lead + words + EVIDENCE.sameThread * Number(isSameThread);
}

/** The message is a follow-up if it is better answered as one than by itself, allowing for how it leans. */
export async function resolveFollowUp(
  alone: Part,
  leaning: Leaning,
  last: Part,
  find: FindPart,
): Promise<Part> {
  const subject = last.followUp?.on ?? last;
  if (alone.text.toLowerCase() === subject.text.toLowerCase()) return alone;
  const together = await find(alone.text, { query: alone.query, on: subject });
  return evidenceOf(together, alone) + LEANINGS[leaning] >= 0 ? together : alone;
}
