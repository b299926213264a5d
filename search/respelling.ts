import type { StoredThread } from "../index/store/store.ts";
import { isStopWord } from "../text/stop-words.ts";
import { stem, termsOf } from "../text/terms.ts";
import type { Query } from "./query.ts";

/** Two initials fit some pair of words by chance. */
const ACRONYM = /^[A-Z]{3,5}$/;
const JOINT = /^\w+[ -]\w+$/;

const lettersIn = (word: string): string => word.replace(/[ -]/, "").toLowerCase();

/** A title's words that have these initials, and that start and end where a name can: not "add people in" of a longer title. */
function spelledIn(title: string, acronym: string): string | undefined {
  const words = [...acronym].map((initial) => `${initial}[a-z]{1,30}`).join("[ -]");
  const [, phrase, next = ""] = new RegExp(`\\b(${words})\\b(?: (\\w+))?`, "i").exec(title) ?? [];
  const own = phrase?.split(/[ -]/).map(stem) ?? [];
  const isPreposition = isStopWord(own.at(-1) ?? "") && next !== "";
  return own.slice(0, -1).some(isStopWord) || isPreposition ? undefined : phrase;
}

/**
 * The question with its acronyms and compounds as this thread's title spells them, since the models take "W-9" and "W9"
 * for two things. Undefined if that changes nothing.
 */
export function respelled({ text, terms }: Query, { thread }: StoredThread): string | undefined {
  const inTitle = termsOf(thread.title);
  let spelled = text;
  for (const { text: term, written, threads } of terms) {
    const other = inTitle.find((one) => one.text === term)?.written;
    const isCompound =
      other !== undefined &&
      JOINT.test(written) !== JOINT.test(other) &&
      lettersIn(other) === lettersIn(written);
    const spelling = isCompound
      ? other
      : threads === 0 && ACRONYM.test(written) && spelledIn(thread.title, written);
    if (spelling) spelled = spelled.replace(new RegExp(`\\b${written}\\b`, "g"), spelling);
  }
  return spelled === text ? undefined : spelled;
}
