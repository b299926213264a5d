/** A version or a year, but not the year of a date. */
const NUMBERED =
  /(?<![\p{L}\d.])(?:(?:version|release|v)[-_ ]?\d+(?:\.(?:\d+|x))*|\d+(?:\.(?:\d+|x))+|(?:19|20)\d\d(?![-_]\d\d))(?![\p{L}\d])/giu;
const FOLDER = /^(latest|current|stable|old|archived?|legacy|deprecated|next|nightly|beta)$/i;

/** What a page's path, or else its title, says of which version of the page it is: `version-1.x`, `2023`, `archive`. */
export function editionMarks(source: string, title = ""): string[] {
  const folders = source.split("/").slice(0, -1);
  const numbered = source.match(NUMBERED) ?? title.match(NUMBERED) ?? [];
  return [...new Set([...numbered, ...folders.filter((name) => FOLDER.test(name))])];
}

export function withoutEditionMarks(text: string): string {
  return text
    .replace(NUMBERED, "")
    .replace(/[^\p{L}\p{N}]/gu, "")
    .toLowerCase();
}
