const SHOWN = 5;

/** Such as `row 3`, `rows 3, 8` or `pages 1, 2, 3, 4, 5 and 9 more`. */
export function numbered(noun: string, numbers: number[]): string {
  const more = numbers.length > SHOWN ? ` and ${numbers.length - SHOWN} more` : "";
  return `${noun}${numbers.length === 1 ? "" : "s"} ${numbers.slice(0, SHOWN).join(", ")}${more}`;
}
