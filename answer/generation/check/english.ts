import { stem } from "../../../text/terms.ts";

const stems = (words: string): string[] => words.trim().split(/\s+/).map(stem);

const NEGATORS = new Set("not no never none nothing nobody nowhere neither nor cannot without".split(" "));

/** Words that deny without a negator. A paraphrase may trade one for the other. */
const DENYING = new Set(
  stems(`avoid prevent suppress lack fail stop refuse reject forbid prohibit ignore skip omit disable deprecated remove
  exclude miss unlike except only rarely seldom hardly otherwise unless until instead rather wrong lose doubt`),
);

/** Words that open a clause. */
const CONJUNCTIONS = new Set(
  "and but because so since while whereas although though which if when unless otherwise until then".split(
    " ",
  ),
);

/** Ties a sentence to the one before it, and states nothing. An entailment model takes it for a claim. */
const LINK =
  /^(?:(?:in (?:contrast|addition|this case|other words|short|fact)|as a result|for (?:example|instance)|this way|however|instead|also|additionally|alternatively|therefore|finally|then|so),|(?:this|that) (?:means|ensures) that|(?:this|that|the reason(?: for this(?: \w+)?)?|the \w+) (?:is|happens|occurs|arises) because|the reason is that|note that) /i;

const NUMBERS = "zero one two three four five six seven eight nine ten eleven twelve".split(" ");
const TENS = "twenty thirty forty fifty sixty seventy eighty ninety hundred".split(" ");
const NUMBER_WORDS = new Map([
  ...NUMBERS.map((word, i) => [word, String(i)] as const),
  ...TENS.map((word, i) => [word, String((i + 2) * 10)] as const),
  ["twice", "2"],
]);

/** Each line parts words of one meaning from words of the opposite one. */
const OPPOSITES = `
  more higher larger bigger greater longer above maximum | less fewer lower smaller shorter below minimum
  increase grow raise enlarge expand | decrease shrink reduce lower
  before earlier prior older old previous | after later newer new next
  first start beginning | last end
  fast faster quick quicker quickly | slow slower slowly
  cheap | expensive costly
  easy easier simple simpler | hard harder difficult complex
  good better best | bad worse worst
  same identical equal equivalent | different differ distinct
  true | false
  correct right | wrong incorrect
  safe harmless fine | dangerous harmful unsafe
  enable allow permit accept | disable forbid prohibit reject refuse prevent
  add insert include | remove delete exclude omit
  keep preserve retain survive remain | lose discard destroy drop delete
  succeed success | fail failure
  open | close closed
  inside within inner internal | outside outer external
  left | right
  top | bottom
  ascending | descending
  forward | backward backwards reverse
  automatic automatically | manual manually
  implicit implicitly | explicit explicitly
  required mandatory | optional
  public | private
  local | global remote
  static | dynamic
  strong | weak
  shallow | deep
  serial sequential sequentially | concurrent concurrently parallel
  synchronous synchronously | asynchronous asynchronously
  absolute | relative
  temporary temporarily | permanent permanently
  constant fixed | variable vary
  always often | rarely seldom sometimes
  show visible | hide hidden
  input | output
  read | write
  import | export
  upload | download
  encode encrypt | decode decrypt
  lazy lazily | eager eagerly
  empty | full
  uppercase | lowercase
  positive | negative`;

const opposites = new Set<string>();
const synonyms = new Set<string>();
const sided = new Set(stems(OPPOSITES.replaceAll("|", " ")));
for (const line of OPPOSITES.trim().split("\n")) {
  const words = line.split("|").flatMap((side, i) => stems(side).map((key) => ({ key, side: i })));
  for (const a of words)
    for (const b of words) (a.side === b.side ? synonyms : opposites).add(`${a.key} ${b.key}`);
}

/** Only before these starts, since "display", "inform" and "under" deny nothing. */
const NEGATIVE_PREFIX =
  /^(?:un(?!der|i[foqtvx])|non-?|dis(?=a[bglp]|con|cour|lik|trust)|im(?=mut|poss|prop|perf)|in(?=ac[ct]|co[mnr]|dep|dir|eff|fin|sec|sens|suf|v[ai][lsr])|ir(?=r)|il(?=l[eo]))(?=\p{L}{4})/u;

export function isNegator(word: string): boolean {
  return NEGATORS.has(word) || /n['’]t$/.test(word);
}

export function isDenying(key: string): boolean {
  return (
    DENYING.has(key) ||
    /^(?:un(?!der|i[foqtvx])|non|dis(?=al|cour|ag)|im(?=mut|poss)|in(?=val|corr|comp|act|suf))\p{L}{4}|\p{L}{3}less$/u.test(
      key,
    )
  );
}

export function withoutLink(sentence: string): string {
  return sentence.replace(LINK, "");
}

/** Later in a sentence, "that" mostly opens a clause. */
export function isAnaphor(word: string, isFirst: boolean): boolean {
  return (
    /^(?:it|its|they|them|their|this|these|those)$/i.test(word) ||
    (isFirst && /^(?:that|otherwise)$/i.test(word))
  );
}

export function givesCause(text: string): boolean {
  return /\b(?:because|reason|due to|why)\b/i.test(text);
}

export function mayGiveCause(text: string): boolean {
  return givesCause(text) || /\b(?:so|since|thus|hence|therefore)\b/i.test(text);
}

export function opensClause(word: string): boolean {
  return CONJUNCTIONS.has(word);
}

export function numberOf(word: string): string | undefined {
  return NUMBER_WORDS.get(word);
}

export function hasOpposite(key: string): boolean {
  return sided.has(key);
}

/** Of two stems. */
export function areOpposites(a: string, b: string): boolean {
  if (a === b) return false;
  return (
    a.replace(NEGATIVE_PREFIX, "") === b || b.replace(NEGATIVE_PREFIX, "") === a || opposites.has(`${a} ${b}`)
  );
}

/** Of two stems. Only words that have an opposite are known. */
export function areSynonyms(a: string, b: string): boolean {
  return synonyms.has(`${a} ${b}`);
}
