/** How much of each line is looked at, which bounds the cost of a long one. */
const REACH = 200;

/** Not the mouth of a sad face. */
const ENDS_IN_OPENER = /(?<![:;]-?)[([“]$/;
const OPENS_WITH_CLOSER = /^([,;)\]”]|[.?!](?![.?!]))( |$|[.,])/;
const ENDS_IN_ARTICLE = /\p{Ll} (a|an|the)$/u;
const ENDS_IN_LINK_WORD = /\p{Ll} (of|to|in|on|at|by|for|from|with|and|or|is|are|as|that|see|use|using)$/u;
const ENDS_SENTENCE = /[.!?:]["'”)]?$/;
const LINK = /^https?:\/\/\S+$/;

/** Whether the first text leaves a bracket or a quotation open that the second closes. */
function closesBracket(before: string, after: string): boolean {
  return (
    (/\([^()]*$/.test(before) && /^[^()]{4,}\)/.test(after)) ||
    (/“[^”]*$/.test(before) && /^[^“]*”/.test(after))
  );
}

/**
 * What to put between a line of prose and the next, if plain signs show that they are one sentence: a page breaks
 * a sentence at a link, at inline code or at a bracket. Undefined if nothing shows it.
 */
export function jointOf(line: string, next: string, nextIsCode: boolean): "" | " " | undefined {
  const [before, after] = [line.slice(-REACH), next.slice(0, REACH)];
  if (ENDS_IN_OPENER.test(before) && /[)\]”]/.test(after) && (!nextIsCode || !/[;{]$/.test(next))) return "";
  if (nextIsCode || ENDS_SENTENCE.test(before)) return undefined;
  // A stop straight after an address would become part of it.
  if (OPENS_WITH_CLOSER.test(after)) return /https?:\S+$/.test(before) ? " " : "";
  const goesOn =
    /^\p{Ll}/u.test(after) && (ENDS_IN_LINK_WORD.test(before) || (LINK.test(line) && !LINK.test(next)));
  return goesOn || ENDS_IN_ARTICLE.test(before) || closesBracket(before, after) ? " " : undefined;
}
