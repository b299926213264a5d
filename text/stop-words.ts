import { stem } from "./terms.ts";

/** English words that say nothing of a subject. They are indexed, since `this` or `with` may be what is asked about. */
const STOP_WORDS = new Set(
  `a about after all also am an and any anyone are aren as at be because been before being both but by can cannot
  could couldn did didn do does doesn doing don each either else for from had has hasn have haven having he her here
  him his how i if in instead into is isn it its just may me might more most much must my no nor not of on once only
  or other our out over please really she should shouldn so some someone such than that the their them then there these
  they this those through to too up us very was wasn we were what when where whether which while who whom whose why
  will with without won would wouldn you your`
    .split(/\s+/)
    .map(stem),
);

export function isStopWord(term: string): boolean {
  return STOP_WORDS.has(term);
}
