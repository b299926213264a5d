import type { Field } from "./field-contents.ts";
import { isPrivateField, nameKey, nameScore, type Role, stepsOf, TOP_RANK } from "./field-names.ts";

/** Words in a value, on average, for a field to be more than a label, and to be prose. */
export const PHRASE = 1.5;
const PROSE = 4;
// Names are worth from 12 (`answer`) down to 6 (`assistant`), and 5 less where they are only part of a name.
export const [USUAL, WEAK] = [TOP_RANK - 2, TOP_RANK - 6];
const SELDOM_FILLED = 0.3;
/** The score of a field that is taken only where nothing else fits. */
const LAST_RESORT = 0.5;

export function questionScore({ path, words, asks, filled, repeats, isConstant }: Field): number {
  const name = nameScore(path, "question");
  const leastWords = asks >= 0.5 || name >= USUAL ? 0 : name > WEAK ? 0.5 : PROSE;
  if (!name || words < leastWords) return 0;
  // One instruction for every record is no question, if another field asks.
  const penalty = (isConstant || repeats ? 6 : 0) + (filled < SELDOM_FILLED ? 3 : 0);
  return Math.max(LAST_RESORT, name + Number(asks >= 0.5) - penalty);
}

/** What the other fields say of the records. */
export interface Asked {
  /** They hold questions, and not only titles. */
  isFaq: boolean;
  isTicket: boolean;
  hasDetails: boolean;
}

/** In falling order: a field named as an answer, as comments, as a text, and then any other prose. */
export function answerScore(field: Field, { isFaq, isTicket, hasDetails }: Asked): number {
  const { path, words, filled, asks, repeats, isStates } = field;
  const [answer = 0, replies = 0, details = 0] = (["answer", "replies", "details"] as const).map((role) =>
    nameScore(path, role),
  );
  if (isStates || isPrivateField(path)) return 0;
  // An `Answer` may well be a number or a link, but a `Response` that is one is more often a time.
  const isBare = answer === TOP_RANK ? filled === 0 : words === 0;
  if (repeats || isBare) {
    const mayAnswer = answer === TOP_RANK || (answer > WEAK + 1 && isBare && (filled === 0 || !isTicket));
    return mayAnswer ? LAST_RESORT : 0;
  }
  const gaps = Number(filled < SELDOM_FILLED);
  if (answer > WEAK) return 10 + answer - gaps - Number(words < PHRASE && answer < TOP_RANK);
  if (answer && words >= PROSE) return 10 + answer - gaps;
  if (replies >= USUAL - 5) return replies === 8 && !isFaq && !isTicket ? 0 : 3 + replies / 2 - gaps;
  if (asks >= 0.5 || field.isListed || isAbout(field, "title", "tags", "url")) return 0;
  if (details)
    return isFaq && !isTicket && field.speaksAsAsker < 0.5 && words >= PHRASE ? 4 + details / TOP_RANK : 0;
  const isProse = words >= PROSE && !field.isConstant && !gaps && stepsOf(path).length <= 2;
  return Number(isProse && (isFaq || (isTicket && hasDetails)));
}

export const isAbout = ({ path }: Field, ...roles: Role[]): boolean =>
  roles.some((role) => nameScore(path, role) > 0);

/** Records with such a field are tickets, whose description is the asker's. A page's `status` is "published". */
export function marksTicket({ path, isStates, words }: Field): boolean {
  const names = stepsOf(path).slice(0, 2).map(nameKey);
  return (
    names.some((name) => /(priority|assignee|requester|reporter|resolution)(id)?$/.test(name)) ||
    (names.some((name) => /(status|state)$/.test(name)) && (isStates || words === 0))
  );
}
