export function withUnixLineEnds(text: string): string {
  return text.replace(/\r\n?/g, "\n");
}

export function countLineEnds(text: string): number {
  let count = 0;
  for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) count++;
  return count;
}

/** Without blank lines at its start or space at its end. The first line keeps its indentation. */
export function trimBlankLines(text: string): string {
  const firstCharacter = text.length - text.trimStart().length;
  return text.slice(text.lastIndexOf("\n", firstCharacter) + 1).trimEnd();
}
