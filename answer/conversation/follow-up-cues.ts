import { stem } from "../../index/keywords/terms.ts";
import { subjectTerms } from "../../search/query.ts";

const LONGEST_FOLLOW_UP = 240;
const CONTINUATION = /^\W*(?:and|but|or|so|also|then|what (?:about|if|else)|how about|same|even|why not)\b/i;
/** After its "and" or "so", a whole question is as free to be about anything as one without. */
const WHOLE_QUESTION =
  /^\W*\w+,? (?:(?:what|how|why|when|where|which)(?: \w+)? )?(?:is|are|do|does|can|should)\b/i;
/** "What does this mean: …" points ahead. */
const POINTS_AHEAD = /\b(?:this|these)\b[^:?\n]{0,30}(?::\s|\??\n)\s*\S/i;
const CLAUSE_BREAK =
  /[,;.?!]\s|\b(?:and|but|so|when|while|if|because|after|before|until|without|unless|where)\b/i;
/** In "is it safe to…" and "what does it mean when…", "it" stands for nothing said before. */
const EMPTY_IT =
  /\b(?:is|was|isn['’]t|would|does) it (?:\w+ ){1,4}?(?:to|that|if|when|whether)\b|\bit (?:is|was) (?:\w+ ){1,2}to\b/gi;
const PRONOUN =
  /\b(?:it|its|they|them|their|these|those|the (?:same|former|latter|above|other one))\b|\b(?:instead|too|either|otherwise|as well|there)\W*$/i;
/** "That" also joins clauses, and "this" is a keyword. They point back after a small word, or at the end. */
const DEMONSTRATIVE =
  /(?:^|\b(?:is|was|does|did|do|doing|would|will|can|could|should|isn['’]t|doesn['’]t|won['’]t|about|with|for|of|to|around|like|need|use|why) )(?:that|this)\b|\b(?:that|this)\W*$/i;

/** Words that ask for another side of any subject. */
const ASPECTS = new Set(
  `advantage alternative another benefit better catch caveat code con cost detail difference disadvantage downside
  drawback easier elaborate exactly example exception explain fast faster fix further go gotcha happen idea limitation
  limit matter mean option performance pitfall pro problem reason risk safe sample show simpler slow solution tell
  tradeoff way work workaround anything come give continue`
    .split(/\s+/)
    .map(stem),
);

/**
 * How a message leans on the one before. `bare`: it has no subject of its own. `pronoun`: it points back.
 * `continuation`: it opens with "and" or the like. `short`: it may be either a fragment or a new subject.
 */
export type Cue = "bare" | "pronoun" | "continuation" | "short";

export function isAspect(term: string): boolean {
  return ASPECTS.has(term);
}

/** A pronoun in a later clause points at the subject of an earlier one, if that has one. */
function pointsBack(message: string): boolean {
  const prose = message.replace(/`[^`]*`/g, "code").replace(EMPTY_IT, " ");
  for (const clause of prose.split(CLAUSE_BREAK)) {
    if (PRONOUN.test(clause) || DEMONSTRATIVE.test(clause.trim())) return true;
    if (subjectTerms(clause).length >= 2) return false;
  }
  return false;
}

export function cueOf(message: string): Cue | undefined {
  if (message.length > LONGEST_FOLLOW_UP) return undefined;
  const terms = subjectTerms(message).filter(({ kind, text }) => kind !== "part" && !isAspect(text));
  const isToQuoth = /\byour?\b/i.test(message) && !subjectTerms(message).some(({ text }) => isAspect(text));
  if (terms.length === 0) return isToQuoth && !pointsBack(message) ? undefined : "bare";
  if (pointsBack(message) && !POINTS_AHEAD.test(message)) return "pronoun";
  if (CONTINUATION.test(message) && !WHOLE_QUESTION.test(message)) return "continuation";
  return terms.length <= 3 ? "short" : undefined;
}
