import type { StoredThread } from "../index/store/store.ts";
import { subjectTerms } from "../text/stop-words.ts";
import type { Query } from "./query.ts";

/** Two initials fit some pair of words by chance. */
const ACRONYM = /^[A-Z]{3,5}$/;

/** "Paid time off" is, and "how do you" is not. */
function isName(phrase: string): boolean {
  const own = subjectTerms(phrase).filter(({ kind }) => kind === "word");
  return own.length >= 2 && phrase.startsWith(own[0]!.written);
}

/** The question with each acronym that the store lacks spelled out, as one of these titles has it. Undefined if none does. */
export function withAcronymsSpelledOut({ text, terms }: Query, threads: StoredThread[]): string | undefined {
  let spelled = text;
  for (const { written } of terms.filter((term) => term.threads === 0 && ACRONYM.test(term.written))) {
    const words = new RegExp(
      `\\b${[...written].map((initial) => `${initial}[a-z]{1,30}`).join("[ -]")}\\b`,
      "i",
    );
    const [phrase] = threads.flatMap(({ thread }) => words.exec(thread.title)?.[0] ?? []).filter(isName);
    if (phrase) spelled = spelled.replace(new RegExp(`\\b${written}\\b`, "g"), phrase);
  }
  return spelled === text ? undefined : spelled;
}
