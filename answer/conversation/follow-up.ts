import { T } from "../../core/tune.ts";
import { type FindPart, ownTerms, type Part } from "./part.ts";
import { isFragment, pointsBack } from "./reference.ts";

const LONGEST_FOLLOW_UP = 240;
/**
 * How a message may lean on the chat, and the log odds that this gives to its being a follow-up. `bare`: it has no
 * subject. `pronoun`: it points back. `fragment`: "and on Windows?". `short` and `whole`: it may be either. The pronouns
 * of other languages are not known here. `generic`: it is like "what does it cost?", or has only stop words.
 */
const LEANINGS = { bare: 6, generic: 4, pronoun: 2, fragment: 0, short: -1, whole: -1.5 };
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
  // Where neither way finds anything, only the wording tells what was meant.
  const lead = together.best || alone.best ? together.odds - alone.odds : 0;
  return lead + T(leaning, LEANINGS[leaning]) >= 0 ? together : alone;
}
