/** Code spans and links are matched only to be passed over. */
const BRACKETED_NUMBER =
  /(`+)[^`]{1,2000}\1|\[[^[\]\n]{0,300}[^\d[\]\n][^[\]\n]{0,300}\]\([^\s)]{1,2000}\)|(?<code>[\w.]{0,60}(?:\[\d+(?:, ?\d+)*\]){1,8})/g;

/** Sets `arr[1]` or a footnote's `[1]` in quoted prose as code, so that nothing takes it for a marker. */
export function protectBrackets(prose: string): string {
  if (!/\[\d/.test(prose)) return prose;
  return prose.replace(BRACKETED_NUMBER, (match, _ticks, code: string | undefined) =>
    code ? `\`${code}\`` : match,
  );
}

/** A fenced block whose fence is longer than any inside it. */
export function fenced(code: string, language = ""): string {
  const longest = (code.match(/`{3,}/g) ?? []).reduce((most, run) => Math.max(most, run.length), 2);
  const fence = "`".repeat(longest + 1);
  return `${fence}${language}\n${code}\n${fence}`;
}

/**
 * A title, a name or a user's words, for Quoth's own lines. A word that Markdown would act on is set as code, since
 * the terminal and the page would show a backslash.
 */
export function asLiteral(text: string): string {
  const words = text.trim().split(/\s+/);
  const literal = (word: string): string => {
    const ticks = "`".repeat(
      (word.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 0) + 1,
    );
    return ticks.length > 1 ? `${ticks} ${word} ${ticks}` : `\`${word}\``;
  };
  return words
    .map((word) => (/[\\`*<[\]~]|&#?\w+;|(?<![\p{L}\d])_|_(?![\p{L}\d])/u.test(word) ? literal(word) : word))
    .join(" ");
}

/** A word or a tag that Quoth names. */
export function emphasised(text: string): string {
  const literal = asLiteral(text);
  return literal.includes("`") ? literal : `*${literal}*`;
}
