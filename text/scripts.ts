/** Chinese, Japanese and Korean. Their words have no space or no fixed form, so pairs of characters are indexed. */
export const PAIRED = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}ー]+/gu;
/** Alphabets with no spaces. A pair of their letters says too little. The segmenter slows down on a long text. */
const UNSPACED_ALPHABET = /[\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}]{1,1000}/gu;
/** Ligatures, shaped Arabic as PDFs have it, full-width letters and symbols, half-width kana. Not ！（），：；？. */
const VARIANT_FORMS = /[\ufb00-\ufdff\ufe70-\ufefc＂-＇＊＋－-９＜-＞＠-～\uff66-\uff9f]+/g;
/** Parts words. Unlike a space, it does not make the `*` of `*重要*` stand alone, as an operator would. */
const WORD_BREAK = "\u200b";
/** From here on lie all of the above, and the accents that are written apart. */
const BEYOND_LATIN = /[\u0300-\u1cff\u2e80-\uffff]/;

/** Accents, the vowel points of Hebrew and Arabic, and Arabic's stretching line. */
const OPTIONAL_MARKS = /[\u0300-\u036f\u0591-\u05c7\u064b-\u065f\u0670\u0640]/g;
/** Letters that are typed in more than one way, and that Unicode does not take apart. */
const SAME_LETTERS = new Map(
  "ß:ss ı:i ς:σ æ:ae œ:oe ø:o ł:l đ:d ى:ي ی:ي ک:ك ة:ه ำ:ํา"
    .split(" ")
    .map((pair) => pair.split(":") as [string, string]),
);
const SAME_LETTER = new RegExp(`[${[...SAME_LETTERS.keys()].join("")}]`, "g");
/** Each of these two blocks has its zero at a multiple of 16. */
const ARABIC_DIGIT = /[٠-٩۰-۹]/g;
/** Arabic writes "and", "the", and a preposition before "the" as one word with the noun. */
const ARABIC_PARTICLES = /^(?:[وف]?(?:[بك]?ال|لل)(?=..))?(?:و(?=...))?/;

let segmenter: Intl.Segmenter | undefined;

/** The words of a run of letters that has no spaces. */
export function segmented(run: string): string[] {
  segmenter ??= new Intl.Segmenter("und", { granularity: "word" });
  return Array.from(segmenter.segment(run), ({ segment }) => segment);
}

/** The text with ordinary forms of its letters, and with breaks where its script leaves them out. */
export function withWordBreaks(text: string): string {
  if (!BEYOND_LATIN.test(text)) return text;
  return text
    .replace(VARIANT_FORMS, (forms) => forms.normalize("NFKC"))
    .normalize()
    .replace(PAIRED, `${WORD_BREAK}$&${WORD_BREAK}`)
    .replace(UNSPACED_ALPHABET, (run) => ["", ...segmented(run), ""].join(WORD_BREAK));
}

/** One form for all the ways in which people type a word. It does not depend on the word's language. */
export function folded(word: string): string {
  const lower = word.toLowerCase();
  if (!/[^ -~]/.test(lower)) return lower;
  return lower
    .normalize("NFD")
    .replace(OPTIONAL_MARKS, "")
    .normalize()
    .replace(SAME_LETTER, (letter) => SAME_LETTERS.get(letter) as string)
    .replace(ARABIC_DIGIT, (digit) => String(digit.charCodeAt(0) % 16));
}

export function withoutArabicParticles(word: string): string {
  return word.replace(ARABIC_PARTICLES, "");
}
