/** Tags written as `a, b`, `a; b`, `<a><b>` or `|a|b|`. */
export function splitTags(text: string | undefined): string[] | undefined {
  const tags = text?.split(/[,;|<>\n]/).flatMap((tag) => tag.trim() || []);
  return tags?.length ? tags : undefined;
}

/** A count of votes as a spreadsheet may write it: `12`, `12.0`, `1,204`, `1 204` or `−3`. */
export function wholeNumber(text: string | undefined): number | undefined {
  const digits = text
    ?.trim()
    .normalize("NFKC")
    .replace("−", "-")
    .replace(/[.,'\s](?=\d{3}\b)/g, "")
    .replace(/[.,]0{1,2}$/, "");
  return digits && /^[-+]?\d{1,15}$/.test(digits) ? Number(digits) : undefined;
}

export function isYes(text: string | undefined): boolean {
  return /^(true|yes|y|1|x|✓|accepted|ja|wahr|oui|vrai|s[ií]|sim|verdadero)$/i.test(text?.trim() ?? "");
}
