import { isContent, type Word } from "./words.ts";

/** How many words on each side of a relation are taken for its two parties. */
const REACH = 3;
/** These relate two things with no verb: "from the stack to the heap". */
const DIRECTED = /^(?:to|into|than)$/i;
const PREPOSITION = /^(?:to|into|than|of|by|from|with|for|in|on|at|as)$/i;

interface Relation {
  /** A word with the preposition after it, so that "owns" is not "owned by". */
  name: string;
  before: Set<string>;
  after: Set<string>;
}

function relationsOf(words: Word[]): Relation[] {
  return words.flatMap((word, i) => {
    if (word.kind !== "plain" && !DIRECTED.test(word.written)) return [];
    const side = (others: Word[]): string[] =>
      others.filter((other) => other.clause === word.clause && isContent(other)).map(({ key }) => key);
    const [before, after] = [
      side(words.slice(Math.max(0, i - 4 * REACH), i)).slice(-REACH),
      side(words.slice(i + 1, i + 4 * REACH)).slice(0, REACH),
    ];
    const next = words[i + 1]?.written ?? "";
    const preposition = PREPOSITION.test(next) ? next : "";
    // A noun with no preposition relates nothing.
    if (word.kind === "plain" && !preposition && /^(?:an?|the)$/i.test(words[i - 1]?.written ?? ""))
      return [];
    return {
      name: `${word.key} ${preposition}`,
      before: new Set(before.filter((key) => !after.includes(key))),
      after: new Set(after.filter((key) => !before.includes(key))),
    };
  });
}

const meet = (a: Set<string>, b: Set<string>): boolean => [...a].some((key) => b.has(key));

/** Whether the claim has "A owns B" or "A before B" where the source has only "B owns A" or "B before A". */
export function exchangesRoles(claim: Word[], source: Word[][]): boolean {
  const stated = source.flatMap(relationsOf);
  return relationsOf(claim).some(({ name, before, after }) => {
    const same = stated.filter((other) => other.name === name);
    const isExchanged = (other: Relation): boolean => meet(before, other.after) && meet(after, other.before);
    const isAlike = (other: Relation): boolean => meet(before, other.before) && meet(after, other.after);
    return same.some(isExchanged) && !same.some((other) => isAlike(other) && !isExchanged(other));
  });
}
