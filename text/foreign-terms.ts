import { asPrefix } from "./prefixes.ts";
import { PAIRED } from "./scripts.ts";
import { stem, type Term } from "./terms.ts";
import { pairedTerms } from "./paired-terms.ts";
import { isStopWordOf } from "./foreign-stop-words.ts";
import { stemmerOf } from "./stemmers.ts";

/** A shorter start would find too many other words. */
const SHORTEST_STEM = 3;
/** The lists of stop words have some nouns, such as Spanish "cuenta". From this length on, a listed word still counts as a part. */
const LONG_STOP_WORD = 6;
/** Thai and its neighbours have no endings. */
const UNINFLECTED = /[\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}]/u;

function commonStart(one: string, other: string): string {
  let length = 0;
  while (length < one.length && one[length] === other[length]) length++;
  return one.slice(0, length);
}

/**
 * The store keeps words with their endings, so that its terms do not depend on a guess at each thread's language. A
 * question's word is cut to its stem, and finds every term that starts with that.
 */
function stemmed(term: Term, language: string): Term {
  const { text, written } = term;
  if (text.length <= SHORTEST_STEM || UNINFLECTED.test(text) || !/^[\p{L}\p{M}]+$/u.test(text)) return term;
  const lower = language === "tr" ? written.toLocaleLowerCase("tr") : written.toLowerCase();
  const { length } = commonStart(text, stem(stemmerOf(language)(lower)));
  return { ...term, text: asPrefix(text.slice(0, Math.max(length, SHORTEST_STEM))) };
}

/** The terms of a question that is not in English: without its stop words, and with stems in place of its words. */
export function inLanguage(language: string, question: string, terms: Term[]): Term[] {
  // Turkish joins endings to a name with an apostrophe.
  const endings: string[] = (language === "tr" && question.match(/(?<=[\p{L}\d]['’])\p{Ll}+/gu)) || [];
  const runs = new Set<string>();
  return terms.flatMap((term): Term[] => {
    const { kind, written } = term;
    if (written.search(PAIRED) === 0)
      return runs.has(written) ? [] : (runs.add(written), pairedTerms(written));
    if (endings.includes(written)) return [];
    // French asks with "est-il".
    if (written.includes("-") && written.split("-").every((word) => isStopWordOf(language, word))) return [];
    // A word in capitals is a name, such as ES or DA.
    if (kind === "symbol" || /^[A-Z]{2,}$/.test(written)) return [term];
    if (isStopWordOf(language, written))
      return written.length >= LONG_STOP_WORD ? [{ ...term, kind: "part" }] : [];
    return kind === "word" ? [stemmed(term, language)] : [term];
  });
}
