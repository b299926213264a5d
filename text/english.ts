import { stemmer } from "stemmer";

/** Words that say nothing of a subject. They are indexed, since `this` or `with` may be what is asked about. */
export const STOP_WORDS =
  `a about after all also am an and any anyone are aren as at be because been before being both but by can cannot
  could couldn did didn do does doesn doing don each either else for from had has hasn have haven having he her here
  him his how i if in instead into is isn it its just may me might more most much must my no nor not of on once only
  or other our out over please really she should shouldn so some someone such than that the their them then there these
  they this those through to too up us very was wasn we were what when where whether which while who whom whose why
  will with without won would wouldn you your`.split(/\s+/);

/** The stop words that are part of a verb, or of a noun made from one. */
export const PARTICLES = ["in", "on", "out", "over", "up"];

/** These make up about a quarter of English prose, and a few hundredths of any other language. */
export const COMMONEST_WORDS = new Set(
  "the and of to is it that this with you your for from how what why which does can are not be have".split(
    " ",
  ),
);

/** A name that is spelled like a stop word, at the start of a text. Only its capitals tell. */
export const NAME_LIKE_STOP_WORD = /^(?:US|IT|WHO|May(?! (?:I|we|you|they|it|an?|the|my|this|be|not)\b))\b/;

const BRITISH: [pattern: RegExp, american: string][] = [
  [/(?<=[a-z]{3})our(?=s$|ed$|ing$|ites?$|abl[ey]$|ful$|al$|$)/, "or"],
  [
    /(?<=[a-z]{3}(?:a[lnrst]|e[nrt]|gn|i[clmntv]|o[glmnr]|rd)|util|real)is(?=e[drs]?$|ers$|ing$|ations?$|able$)/,
    "iz",
  ],
  [/(?<=l)ys(?=e[dr]?$|ing$)/, "yz"],
  [/(?<=[a-z]{2}[tb])re(?=s?$)/, "er"],
  [/(?<=lic|def|off)ence(?=[sd]?$)/, "ense"],
  [/(?<=al)ogue(?=s?$)/, "og"],
];

/** The stemmer cuts a short word's other forms otherwise than the word: "keys" to "kei", and "using" to "us". */
function asShortWord(word: string, stem: string): string {
  if (/^[^aeiou][iy]$/.test(stem)) return `${stem[0]}ie`;
  if (/^[aeiou][^aeiou]$/.test(stem)) return stem + (word[2] === stem[1] ? stem[1] : "e");
  return /^..i$/.test(stem) && /^..(?:y|ie[sd]$)/.test(word) ? `${stem.slice(0, 2)}y` : stem;
}

/** One form for a word's inflections, and for its British and American spellings. It takes lower case. */
export function englishStem(word: string): string {
  // Shorter words are mostly names, and stemming would make `iOS` into `io`.
  if (!/^[a-z]{4,}$/.test(word)) return word;
  const american = BRITISH.reduce((spelled, [pattern, ending]) => spelled.replace(pattern, ending), word);
  return asShortWord(american, stemmer(american));
}

/** As the stores of formats 1 and 2 have a word. One that cannot be written keeps those terms. */
export function formerStem(word: string): string {
  return /^[a-z]{4,}$/.test(word) ? stemmer(word) : word;
}
