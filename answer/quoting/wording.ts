import type { Unit } from "./units.ts";

/** An opening clause of greeting, thanks or goodwill. What follows it may be the answer. */
const COURTESY =
  /^\W*(?:(?:hi|hello|hey|dear|welcome|enjoy|cheers|regards|hth)(?: \w+){0,3}(?=[,.!:]|$)|(?:(?:many |and )?thanks(?! to (?:the|its|this))|thank you|thx|sorry|you(?:['’]re| are) (?:\w+ )?(?:right|correct)|good luck|happy \w+ing|(?:good|great|nice|interesting) question|(?:i |and )?hope (?:\w+ ){0,3}(?:helps?|helpful|useful|clears?|makes sense|answers)|(?:please |just )?let (?:me|us) know|feel free to ask)\b(?:(?! but )[^,:;–—])*)/i;
const WORDS_OF_SUBSTANCE = 4;
/** Points at something on the page that a quote leaves behind. */
const POINTS_AWAY =
  /\b(?:see|read|check)(?: out)? (?:the |my |his |her |also )?(?:\w+ )?(?:above|below|comments?)\b|\b(?:answers?|comments?|posts?) (?:above|below)\b|^\W*(?:see|read|look|more|documented)\b.{0,30}\b(?:here|this|link)\W*$/i;
const BARE_LABEL = /^\W*(?:edit(?:ed)?|update|note|p\.?s|tl;?dr|source|references?)\W*\d*\W*$/i;

const VERB = String.raw`(?:['’]\w+|\s+(?:is|are|was|were|will|would|can|could|should|may|might|must|has|have|had|do|did|also|only|just|then|way|\w+n['’]t|\w+(?:[^s]s|ed))\b)`;
const PRONOUN = new RegExp(
  String.raw`^\W*(?:(?:it|they|he|she|its|their|which)\b|(?:this|that|these|those|both|such)${VERB})`,
  "i",
);
/** In "it is safe to free it", the first "it" stands for nothing. */
const EMPTY_IT =
  /^\W*it(?:['’]s| is| was| would be| may be| might be)(?:n['’]t| not)? (?:\w+ ){1,3}(?:to|that)\b|^\W*it (?:depends|seems|looks like|sounds like|turns out|appears)\b/i;
const CONNECTIVE =
  /^\W*(?:but|however|otherwise|instead(?! of)|therefore|thus|hence|then|or|and|similarly|likewise|conversely|for (?:example|instance)|e\.g|i\.e|in (?:other words|that case|this case|contrast|particular)|on the other hand|as (?:a result|such)|the (?:former|latter|above)|this|that|these|those|here)\b/i;

/** Thanks, greetings, labels and pointers to the rest of the page. */
export function isFiller({ plain }: Unit): boolean {
  const rest = plain.replace(COURTESY, "");
  const isMereCourtesy = rest !== plain && (rest.match(/[\p{L}\p{N}]+/gu) ?? []).length < WORDS_OF_SUBSTANCE;
  return (
    !/[\p{L}\p{N}]/u.test(plain) ||
    BARE_LABEL.test(plain) ||
    (plain.length < 120 && (isMereCourtesy || POINTS_AWAY.test(plain)))
  );
}

export function opensWithPronoun({ plain }: Unit): boolean {
  return PRONOUN.test(plain) && !EMPTY_IT.test(plain);
}

export function continuesSentence(unit: Unit): boolean {
  return unit.kind === "prose" && /^(?:\.{3}|…|[\p{Ll}'’]+ )/u.test(unit.text);
}

/** Cannot be understood without what stands before it. */
export function leansBack(unit: Unit): boolean {
  return opensWithPronoun(unit) || CONNECTIVE.test(unit.plain) || continuesSentence(unit);
}

/** Limits, or gives the reason for, the sentence before it. */
export function qualifies({ plain }: Unit): boolean {
  return /^\W*(?:but|however|unfortunately|except|unless|because|otherwise|instead)\b/i.test(plain);
}

/** Promises something that comes next. A sentence that stops without a stop does so when code follows. */
export function leansForward({ plain }: Unit, next: Unit | undefined): boolean {
  return /:[\s*_)]*$/.test(plain) || (next?.kind === "code" && !/[^.][.!?]["')\]*_]*$/.test(plain));
}
