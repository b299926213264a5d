import type { StoredThread } from "../index/store/store.ts";
import { isStopWord } from "../text/stop-words.ts";
import { stem } from "../text/terms.ts";
import type { Query } from "./query.ts";

/** Two initials fit some pair of words by chance. */
const ACRONYM = /^[A-Z]{3,5}$/;

/** A title's words that have these initials, and that start and end where a name can: not "add people in" of a longer title. */
function spelledIn(title: string, acronym: string): string | undefined {
  const words = [...acronym].map((initial) => `${initial}[a-z]{1,30}`).join("[ -]");
  const [, phrase, next = ""] = new RegExp(`\\b(${words})\\b(?: (\\w+))?`, "i").exec(title) ?? [];
  const own = phrase?.split(/[ -]/).map(stem) ?? [];
  const isPreposition = isStopWord(own.at(-1) ?? "") && next !== "";
  return own.slice(0, -1).some(isStopWord) || isPreposition ? undefined : phrase;
}

/** The question with each acronym that the store lacks spelled out, as this thread's title has it. Undefined if it has none. */
export function withAcronymsSpelledOut({ text, terms }: Query, { thread }: StoredThread): string | undefined {
  let spelled = text;
  for (const { written } of terms.filter((term) => term.threads === 0 && ACRONYM.test(term.written))) {
    const phrase = spelledIn(thread.title, written);
    if (phrase) spelled = spelled.replace(new RegExp(`\\b${written}\\b`, "g"), phrase);
  }
  return spelled === text ? undefined : spelled;
}
