import { areOpposites, areSynonyms, isDenying } from "./english.ts";
import { likeness, type Occurrence } from "./word-context.ts";
import { isContent, type Word } from "./words.ts";

/** How alike two occurrences must be to speak of the same thing. */
const LEAST_LIKENESS = 1;
/** Added in the sentence that the claim is most like. */
const NEAREST_BONUS = 0.6;
/** How many words may stand between a negator and what it negates. */
const NEGATOR_REACH = 1;
/** A place that agrees with the claim excuses one that does not, if it is this nearly as alike. */
const EXCUSED = 0.8;

const has = (words: Word[], key: string): boolean => words.some((word) => word.key === key);
const clauseOf = ({ word, words }: Occurrence): Word[] =>
  words.filter(({ clause }) => clause === word.clause);

/** Whether a negator bears on this very word: it is the first after it, or the first that the other text has too. */
function isNegated(place: Occurrence, other: Occurrence): boolean {
  const { negated } = place.word;
  if (negated === undefined || negated > NEGATOR_REACH) return false;
  const between = clauseOf(place).filter((word) => isContent(word) && (word.negated ?? Infinity) < negated);
  return !between.some(({ key }) =>
    clauseOf(other).some((word) => word.key === key || areOpposites(word.key, key)),
  );
}

/** Whether nothing in the place's clause denies it, apart from words that the other has too. */
function isAffirmed(place: Occurrence, other: Occurrence): boolean {
  return !clauseOf(place).some(
    ({ key, kind }) => kind === "negator" || (kind !== "code" && isDenying(key) && !has(other.words, key)),
  );
}

/** "It does not catch B" agrees with "it catches A but not B". */
function negatesAlike(place: Occurrence, other: Occurrence): boolean {
  const scope = clauseOf(place).filter((word) => word.negated !== undefined && isContent(word));
  return other.words.some(({ key, negated }) => negated === 0 && key !== other.word.key && has(scope, key));
}

function denies(a: Occurrence, b: Occurrence): boolean {
  // A condition asserts nothing, so it can only disagree with another condition.
  const isCondition = (place: Occurrence): boolean =>
    /^(?:if|unless)$/i.test(clauseOf(place)[0]?.written ?? "");
  return isNegated(a, b) && isAffirmed(b, a) && !negatesAlike(a, b) && (!isCondition(a) || isCondition(b));
}

function disagree(a: Occurrence, b: Occurrence): boolean {
  if (!areOpposites(a.word.key, b.word.key)) return denies(a, b) || denies(b, a);
  // A sentence with both words draws a contrast, and the other may repeat either half of it.
  if (has(clauseOf(a), b.word.key) || has(clauseOf(b), a.word.key)) return false;
  return (a.word.negated === undefined) === (b.word.negated === undefined);
}

function correspond(a: Word, b: Word): boolean {
  if (a.key === b.key) return true;
  return (
    a.kind === "plain" && b.kind === "plain" && (areOpposites(a.key, b.key) || areSynonyms(a.key, b.key))
  );
}

/** Whether the claim negates a word that the source affirms among the same neighbours, the reverse, or has its opposite. */
export function reverses(claim: Occurrence[], source: Occurrence[], nearest: Word[]): boolean {
  return claim.some((place) => {
    let [against, agreeing] = [0, 0];
    for (const other of source) {
      if (!correspond(place.word, other.word)) continue;
      const alike = likeness(place, other) + (other.words === nearest ? NEAREST_BONUS : 0);
      if (disagree(place, other)) against = Math.max(against, alike);
      else agreeing = Math.max(agreeing, alike);
    }
    return against >= LEAST_LIKENESS && agreeing < against * EXCUSED;
  });
}

/** Whether the claim has "after" where the statement has "before", and neither has the other's word too. */
export function hasOppositeWord(claim: Word[], statement: Word[]): boolean {
  const onlyIn = (own: Word[], other: Word[]): Word[] =>
    own.filter(({ kind, key }) => kind === "plain" && !other.some((word) => word.key === key));
  return onlyIn(claim, statement).some((a) =>
    onlyIn(statement, claim).some(
      (b) => areOpposites(a.key, b.key) && (a.negated === undefined) === (b.negated === undefined),
    ),
  );
}
