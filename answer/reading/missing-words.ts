import { ENGLISH } from "../../core/language.ts";
import { holds } from "../../text/prefixes.ts";
import { lexiconEntry } from "../../models/lexicon.ts";
import { synonymsOf } from "../../models/synonyms.ts";
import { statementsOf } from "../../search/asking-part.ts";
import type { Query, QueryTerm } from "../../search/query.ts";
import type { RankedThread } from "../../search/ranker.ts";

/** A word names a thing if it is this rare, times this often taken up by answers. "Many" and "get" are far below. */
const LEAST_SALIENCE = 0.13;
/** Where more are lacking, the thread is about something else, and no one word is the reason. */
const MOST_NAMED = 3;
/** A word that this share of a store's threads have is the name of its own product. */
const COMMON_SHARE = 0.2;
/** From this length on, a word inside a longer one is its root, as in "subdirectory", and no accident. */
const LEAST_ROOT = 6;

export function salienceOf({ text }: QueryTerm): number {
  const { idf, uptake } = lexiconEntry(text);
  return idf * uptake;
}

/** The question's words that the thread lacks, also as a root or a synonym, and that are not the store's own subject. */
export function lackedTerms({ terms, threads }: Query, { match }: RankedThread): QueryTerm[] {
  const held = [match.stored.terms.title, ...match.stored.terms.posts].join(" ");
  return terms.filter(
    (term) =>
      term.kind !== "part" &&
      term.threads <= Math.max(2, COMMON_SHARE * threads) &&
      !(term.kind === "word" && term.text.length >= LEAST_ROOT && held.includes(term.text)) &&
      ![term.text, ...synonymsOf(term.text)].some((text) => holds(held, text)),
  );
}

/** The things and names that were asked about and that the thread lacks. None for a report, whose words may be background. */
export function missingWords(query: Query, thread: RankedThread): string[] {
  if (query.language === ENGLISH && statementsOf(query.text).length > 1) return [];
  const isName = ({ kind, written }: QueryTerm): boolean =>
    kind === "symbol" || (/^\p{Lu}/u.test(written) && query.text.indexOf(written) > 0);
  const words = lackedTerms(query, thread)
    .filter((term) => /\p{L}/u.test(term.written) && (isName(term) || salienceOf(term) >= LEAST_SALIENCE))
    .map(({ written }) => written)
    // `std::map` says all that `map` does.
    .filter((word, _, all) => !all.some((other) => other !== word && other.includes(word)));
  if (words.length > MOST_NAMED) return [];
  const named: string[] = [];
  for (const word of [...new Set(words)].sort((a, b) => query.text.indexOf(a) - query.text.indexOf(b))) {
    // In a script with no spaces, neighbours make one name.
    const joined = `${named.at(-1)}${word}`;
    if (query.text.includes(joined)) named[named.length - 1] = joined;
    else named.push(word);
  }
  return named;
}
