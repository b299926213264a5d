import { subjectTerms } from "../../text/stop-words.ts";

/** "What does this mean: …" points ahead. */
const POINTS_AHEAD = /\b(?:this|these)\b[^:?\n]{0,30}(?::\s|\??\n)\s*\S/i;
const CLAUSE_BREAK =
  /[,;.?!]\s|\b(?:and|but|so|when|while|if|because|after|before|until|without|unless|where)\b/i;
/** In "is it safe to…" and "what does it mean when…", "it" stands for nothing said before. */
const EMPTY_IT =
  /\b(?:is|was|isn['’]t|would|does) it (?:\w+ ){1,4}?(?:to|that|if|when|whether)\b|\bit (?:is|was) (?:\w+ ){1,2}to\b/gi;
const PRONOUN =
  /\b(?:it|its|they|them|their|these|those|the (?:same|former|latter|above|other one))\b|\b(?:instead|too|either|otherwise|as well|there)\W*$/i;
/** "That" also joins clauses, and "this" is a keyword. They point back after a small word, or at the end, as in "turn that on". */
const DEMONSTRATIVE =
  /(?:^|\b(?:is|was|does|did|do|doing|would|will|can|could|should|isn['’]t|doesn['’]t|won['’]t|about|with|for|of|to|around|like|need|use|why) )(?:that|this)\b|\b(?:that|this)(?: (?:on|off|up|down|out|back|again))*\W*$/i;
const CONJUNCTION = /^\W*(?:and|but|or|so|also|then|what (?:about|if|else)|how about|same|even|why not)\b/i;

/** Opens a whole question. */
export const QUESTION_START = String.raw`(?:how|what|why|when|where|which|who|is|are|do|does|can|could|will|should)(?:['’]?s)?\b`;
const WHOLE_QUESTION =
  /^\W*\w+,? (?:(?:what|how|why|when|where|which)(?: \w+)? )?(?:is|are|do|does|can|should)\b/i;

/** Whether a pronoun stands for something before the message. One in a later clause may stand for an earlier clause. */
export function pointsBack(message: string): boolean {
  if (POINTS_AHEAD.test(message)) return false;
  const prose = message.replace(/`[^`]*`/g, "code").replace(EMPTY_IT, " ");
  for (const clause of prose.split(CLAUSE_BREAK)) {
    if (PRONOUN.test(clause) || DEMONSTRATIVE.test(clause.trim())) return true;
    if (subjectTerms(clause).length >= 2) return false;
  }
  return false;
}

/** "And on Windows?" After its "and" or "so", a whole question is as free to be about anything as one without. */
export function isFragment(message: string): boolean {
  return CONJUNCTION.test(message) && !WHOLE_QUESTION.test(message);
}
