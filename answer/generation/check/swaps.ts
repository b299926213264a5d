import { spaced } from "./literals.ts";
import { likeness, type Occurrence } from "./word-context.ts";
import { isLiteral, type Word } from "./words.ts";

/** A rival must fit at least this well, and better than the name itself by this factor and margin. */
const LEAST_FIT = 1;
const FACTOR = 1.2;
const MARGIN = 0.1;
/** A rival that fits this nearly as well somewhere else in the claim has its place there. */
const PLACED = 0.5;

function sortOf({ kind, written }: Word): string {
  return kind === "name" && /[_:.(]|^-|\p{Ll}\p{Lu}/u.test(written) ? "code" : kind;
}

/** Whether a name is a part of a piece of code, as `const` is of `const T&&`. */
function holds(whole: Word, part: Word): boolean {
  if (whole.key === part.key) return true;
  // `=` is no part of `==`.
  return (
    whole.kind === "code" && /\w/.test(part.written) && spaced(whole.written).includes(spaced(part.written))
  );
}

function areRivals(a: Word, b: Word): boolean {
  if (sortOf(a) !== sortOf(b)) return false;
  return !holds(a, b) && !holds(b, a);
}

/**
 * Whether the claim says of one name or number what the source says of another: whether the words around it
 * fit a rival in the source much better than they fit the name itself.
 */
export function swapsName(claim: Occurrence[], source: Occurrence[]): boolean {
  return claim.some((place) => {
    // "Not 4 bytes" agrees with "8 bytes".
    if (!isLiteral(place.word) || (place.word.kind === "number" && place.word.negated !== undefined))
      return false;
    const own = source.filter(({ word }) => holds(word, place.word));
    return source.some((rival) => {
      if (!areRivals(place.word, rival.word)) return false;
      const pair = [place.word.key, rival.word.key];
      const fit = likeness(place, rival, pair);
      return (
        fit >= LEAST_FIT &&
        own.every((other) => fit > likeness(place, other, pair) * FACTOR + MARGIN) &&
        claim.every(
          (other) => other.word.key !== rival.word.key || likeness(other, rival, pair) < fit * PLACED,
        )
      );
    });
  });
}

/** Whether the claim pairs a name from one statement with a name from another, where each has its own partner. */
export function crossesNames(claim: Word[], statements: Word[][]): boolean {
  const has = (words: Word[], name: Word): boolean => words.some((word) => holds(word, name));
  const hasInstead = (words: Word[], name: Word): boolean =>
    !has(words, name) && words.some((rival) => areRivals(name, rival) && !has(claim, rival));
  const names = claim.filter(isLiteral);
  return names.some((a) =>
    names.some((b) => {
      const [withA, withB] = [
        statements.filter((one) => has(one, a)),
        statements.filter((one) => has(one, b)),
      ];
      return (
        a.clause === b.clause &&
        withA.length * withB.length > 0 &&
        withA.every((one) => hasInstead(one, b)) &&
        withB.every((one) => hasInstead(one, a))
      );
    }),
  );
}
