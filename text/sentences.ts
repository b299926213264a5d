/** Code and links are matched only so that the stops inside them are passed over. */
const STOPS =
  /`[^`\n]{1,300}`|\[[^[\]\n]{1,300}\]\([^\s)]{1,2000}\)|(?<stop>[.!?؟۔।॥։።။។][)"'”’*_]{0,3}(?=\s)|[。｡！？][」』）”’]{0,3}|\n)/g;
const ABBREVIATION = /(?:^|[\s(])(?:e\.g|i\.e|eg|ie|vs|cf|approx|resp|fig|al|mrs?|ms|dr|incl)\.$/i;
const LIST_NUMBER = /^\s*\d{1,2}\.$/;

function endsSentence(before: string, after: string): boolean {
  if (before.endsWith("\n")) {
    // A line that stops in mid-sentence was hard-wrapped.
    return (
      /[.!?:;{}]\s*$/.test(before) || (!/^[\s>]*[\p{Ll}(`[]/u.test(after) && !/[\p{Ll},]\s*$/u.test(before))
    );
  }
  if (ABBREVIATION.test(before) || LIST_NUMBER.test(before)) return false;
  // A stop with a space before it is an operator, as in `a ? b : c`.
  if (/\s[?!.]{1,2}$/.test(before) && !/^\s*\p{Lu}/u.test(after)) return false;
  return !(/(?:\.\.|etc\.|[)"'”’])$/.test(before) && /^\s*\p{Ll}/u.test(after));
}

/** Cuts prose into sentences, each standing word for word in it. */
export function splitSentences(prose: string): string[] {
  const sentences: string[] = [];
  let start = 0;
  for (const match of prose.matchAll(STOPS)) {
    if (match.groups?.stop === undefined) continue;
    const end = match.index + match[0].length;
    if (!endsSentence(prose.slice(Math.max(start, end - 12), end), prose.slice(end, end + 12))) continue;
    sentences.push(prose.slice(start, end));
    start = end;
  }
  sentences.push(prose.slice(start));
  return sentences.map((sentence) => sentence.trim().replace(/^(?:>\s+)+/, "")).filter(Boolean);
}
