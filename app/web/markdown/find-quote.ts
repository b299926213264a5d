/** What differs between a post's source and its rendering: white space, and the signs of Markdown. */
const UNSTEADY = /[\s`*>|~[\]]/;
const LINK_TARGET = /\]\((?:https?:|[/#])[^\s)]{0,2000}\)|\]\[[\w -]{1,40}\]/g;

/** Text without the characters that rendering may add or take away. */
export function steady(text: string): string {
  return text.split(UNSTEADY).join("");
}

/**
 * Prepares rendered `text` for finding quotes that were taken from its Markdown source. The function that it
 * returns takes the ways in which a quote may read, likeliest first, and gives the start and end of its stretches.
 */
export function createQuoteFinder(text: string): (readings: string[]) => [number, number][] {
  const offsets: number[] = [];
  for (let at = 0; at < text.length; at++) if (!UNSTEADY.test(text[at]!)) offsets.push(at);
  const haystack = steady(text);

  function find(reading: string): [number, number] | undefined {
    const exact = reading.trim() ? text.indexOf(reading.trim()) : -1;
    if (exact >= 0) return [exact, exact + reading.trim().length];
    const needle = steady(reading);
    const found = needle ? haystack.indexOf(needle) : -1;
    if (found < 0) return undefined;
    let [start, end] = [offsets[found]!, offsets[found + needle.length - 1]! + 1];
    // The brackets of `[a b]` at either end were not compared, but belong to the quote.
    while (/[*>[\]]/.test(text[start - 1] ?? "")) start--;
    while (/[*>[\]]/.test(text[end] ?? "")) end++;
    return [start, end];
  }

  return (readings) => {
    const bare = readings.map((reading) => reading.replace(LINK_TARGET, ""));
    for (const reading of [...readings, ...bare]) {
      const whole = find(reading);
      if (whole) return [whole];
    }
    // A quote that cuts through markup is marked as far as its longer pieces can be found.
    const pieces = (bare[0] ?? "").split(/[\n[\]]/).filter((piece) => steady(piece).length >= 12);
    return pieces.map(find).filter((stretch) => stretch !== undefined);
  };
}
