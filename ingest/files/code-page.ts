import { analyse } from "chardet";
import iconv from "iconv-lite";

/** The commonest first, which wins a tie. */
const CODE_PAGES = [
  ...["windows-1252", "windows-1250", "windows-1254", "windows-1257", "iso-8859-2", "macintosh", "cp850"],
  ...["windows-1251", "koi8-r", "cp866", "windows-1253", "windows-1255", "windows-1256"],
  ...["shift_jis", "gb18030", "euc-kr", "big5", "euc-jp"],
];

/** The accented letters that occur together in one language. A wrong Latin code page mixes them. */
const ALPHABETS = [
  ...["àâæçéèêëîïôœùûü", "äöüßé", "áéíñóúü", "áàâãçéêíóôõú", "àèéìòù", "åäöé", "æøåé", "áðéíóúýþæö"],
  ...["ąćęłńóśźż", "áčďéěíňóřšťúůýž", "áäčďéíĺľňóôŕšťúýž", "áéíóöőúüű", "čćđšž", "ăâîşţ", "çğıİöşüâ"],
  ...["ąčęėįšųūž", "āčēģīķļņšūž", "äöõüšž"],
];

/** What text decoded with the wrong code page is full of, and real text almost never holds. */
const ODDITIES = [
  /[\ufffd\x80-\x9f\p{Co}\u2500-\u259f\uff61-\uff9f¤¦¨¯¸˛˘˙˝ˇˆ˜ƒ]/gu,
  // A symbol that touches a letter on its wrong side, or stands inside a word.
  /(?<=\p{L})[^\p{L}\p{M}\p{ASCII}’´–—…·\xa0\xad\u3000-\u303f\uff00-\uff60“”](?=\p{L})|(?<=\p{L})[‚„‡‰¡¿¶£¥¢±¹³¼¾]/gu,
  /(?<=\p{Ll})(?!\p{ASCII})\p{Lu}|(?<=(?!\p{ASCII})\p{Ll})\p{Lu}/gu,
  /(?<=[a-z])(?:\p{M}|[^\P{L}\p{sc=Latin}])|[^\P{L}\p{sc=Latin}](?=[a-z])/giu,
  /(?<=[\xc0-\u024f]{2})[\xc0-\u024f]/gu,
];

function strayLetters(text: string): number {
  const letters = text.match(/(?![ªº])[^\P{sc=Latin}\p{ASCII}]/gu) ?? [];
  const outside = (alphabet: string): number =>
    letters.filter((letter) => !alphabet.includes(letter) && !alphabet.includes(letter.toLowerCase())).length;
  return Math.min(...ALPHABETS.map(outside));
}

function oddities(text: string): number {
  return ODDITIES.reduce((sum, oddity) => sum + (text.match(oddity)?.length ?? 0), 0);
}

/**
 * The likeliest code page of text that is not UTF-8. chardet goes by a language's letter triples, so alone it
 * misjudges English that holds a few accents or curly quotes: here it only parts equally plausible readings.
 */
export function guessCodePage(sample: Buffer, { isSparse }: { isSparse: boolean }): string {
  const confidence = new Map(
    analyse(sample)
      .reverse()
      .map((match) => [match.name.toLowerCase(), match.confidence]),
  );
  const readings = CODE_PAGES.map((name, rank) => {
    const text = iconv.decode(sample, name);
    const isLatin = !/[^\P{L}\p{sc=Latin}]/u.test(text);
    const doubt = isLatin ? 0 : 1 - (confidence.get(name) ?? 0) / 100;
    // Where accents are sparse, the text is English, which borrows words from several alphabets at once.
    const strays = isSparse && rank === 0 ? 0 : strayLetters(text) / 2;
    // Windows-1252 is by far the commonest.
    const score = oddities(text) + strays + doubt + rank / 1000 - (rank === 0 ? 0.6 : 0);
    return { name, score };
  });
  return readings.reduce((best, reading) => (reading.score < best.score ? reading : best)).name;
}
