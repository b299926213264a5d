/** A line that belongs to a post: neither blank nor the `Related` line. */
export interface PageLine {
  /** 1-based. */
  number: number;
  /** As in the file, less the white space at its end. */
  text: string;
  blankBefore: boolean;
  blankAfter: boolean;
  /** The first line of the page, or the first after `Related`. */
  opens: boolean;
  /** The last line of the page, or the last before `Related`. */
  closes: boolean;
}

export function isRelatedLine(text: string): boolean {
  return text.trim() === "Related";
}

export function pageLines(text: string): PageLine[] {
  const lines: PageLine[] = [];
  let blankBefore = false;
  let opens = true;
  text.split("\n").forEach((raw, index) => {
    const line = raw.trimEnd();
    if (line === "") blankBefore = true;
    else if (isRelatedLine(line)) opens = true;
    else {
      blankBefore &&= !opens;
      const previous = lines.at(-1);
      if (previous) Object.assign(previous, { blankAfter: blankBefore, closes: opens });
      lines.push({ number: index + 1, text: line, blankBefore, blankAfter: false, opens, closes: true });
      blankBefore = opens = false;
    }
  });
  return lines;
}
