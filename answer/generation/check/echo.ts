import { type Clause, isDenied, isNegative, type StatedClause } from "./clauses.ts";
import { coverage, termOf, type Wording } from "./coverage.ts";
import { isContent, wordsOf } from "./words.ts";

const WHETHER =
  /^\W*(?:(?:and|but|so),? )?(?:is|are|was|were|do|does|did|can|could|should|must|will|would|has|have)(?:n?['’]t)?\b/im;
const WHY = /^\W*(?:(?:and|but|so),? )?(?:why|how come)\b/im;
/** A clause is an echo if the question and the titles have this share of it. */
const ECHOED = 0.7;
/** A thread whose title has this share of a "why" question is about what that question takes for granted. */
const GRANTED = 0.75;
/** The share of an echo that a sentence needs to state it, and that a clause needs to deny it. */
const [STATED, DENIED] = [0.7, 0.55];

/** Whether a question holds a statement that may be false: "Is it safe?" and "Why is it safe?" do, "How do I sort?" does not. */
export function holdsStatement(question: Wording, titles: Wording[]): boolean {
  if (WHETHER.test(question.text)) return true;
  return (
    WHY.test(question.text) &&
    coverage(wordsOf(question.text).filter(isContent).map(termOf), titles) < GRANTED
  );
}

/** The clauses that say what the question asked or took for granted. A small model agrees with whatever it is asked. */
export function echoesOf(
  clauses: Clause[],
  question: Wording,
  titles: Wording[],
  isLoaded: boolean,
): Clause[] {
  const asksNegative = isNegative(wordsOf(question.text));
  const repeated = clauses.filter(
    ({ words, terms }) =>
      isNegative(words) === asksNegative && coverage(terms, [question, ...titles]) > ECHOED,
  );
  // "To sort a list, call `sort`" repeats its question only to name the task.
  return isLoaded || repeated.length === clauses.length ? repeated : [];
}

/** Whether the source has something for each word of an echo, one sentence has most of it, and no clause denies it. */
export function isStated(echo: Clause, stated: StatedClause[]): boolean {
  return (
    echo.terms.every((term) => stated.some(({ statement }) => term.heldBy(statement) > 0)) &&
    !isDenied(echo, stated, DENIED) &&
    stated.some(({ statement }) => coverage(echo.terms, [statement]) >= STATED)
  );
}
