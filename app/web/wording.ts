export function count(amount: number, noun: string): string {
  return `${amount.toLocaleString("en")} ${noun}${Math.abs(amount) === 1 ? "" : "s"}`;
}

export function fileName(source: string): string {
  return source.slice(source.lastIndexOf("/") + 1);
}

/** Where in its file a post stands, if the file says. */
export function place(post: { startLine?: number; endLine?: number; page?: number }): string | undefined {
  const { startLine, endLine = startLine, page } = post;
  if (startLine === undefined) return page === undefined ? undefined : `page ${page}`;
  return startLine === endLine ? `line ${startLine}` : `lines ${startLine}–${endLine}`;
}

/** A document's link is followed only if it leads to the web: `javascript:` is a link too. */
export function webAddress(url: string | undefined): URL | undefined {
  return url && /^https?:\/\//i.test(url) && URL.canParse(url) ? new URL(url) : undefined;
}

/** The start of a post's Markdown as one line of plain text, from near the place that `find` gives in that. */
export function excerpt(markdown: string, find?: (text: string) => number | undefined): string {
  const plain = markdown
    .slice(0, 20_000)
    .replace(/^ {0,8}(?:(?:`{3,}|~{3,}).*|>|#{1,6} )/gm, "")
    .replace(/!?\[([^[\]\n]{0,300})\]\((?:https?:|\/|#)[^\s)]{0,2000}\)/g, "$1")
    .replace(/\*\*(\w[^*\n]{0,300})\*\*/g, "$1")
    .replaceAll("`", "")
    .replace(/\s+/g, " ")
    .trim();
  const first = find?.(plain.slice(0, 4000)) ?? 0;
  const start = first > 120 ? plain.lastIndexOf(" ", first - 40) + 1 : 0;
  return (start > 0 ? "… " : "") + plain.slice(start, start + 320).toWellFormed();
}
