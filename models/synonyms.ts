import { lazyWeights } from "./weights.ts";

const listed = lazyWeights<{ groups: string }>("synonyms");

/**
 * The terms that share a common sense with this one in WordNet. A vector cannot tell these from words of the same
 * sort: "bicycle" is no nearer to "bike" than "car" is.
 */
export function synonymsOf(term: string): Set<string> {
  const { groups } = listed();
  const synonyms = new Set<string>();
  // A search of the text is quicker than building a table for the few terms of a question.
  for (let at = term ? groups.indexOf(term) : -1; at >= 0; at = groups.indexOf(term, at + term.length)) {
    if (/[a-z]/.test(groups.charAt(at - 1) + groups.charAt(at + term.length))) continue;
    const end = groups.indexOf(",", at);
    for (const other of groups.slice(groups.lastIndexOf(",", at) + 1, end < 0 ? undefined : end).split(" "))
      synonyms.add(other);
  }
  synonyms.delete(term);
  return synonyms;
}
