import { fencedRanges } from "../../../text/fences.ts";

/** With the lines that are indented under it. */
const NOTE = /^\[\^([^\]\s]{1,60})\]: *(.*(?:\n{1,2} {2,8}\S.*){0,20})/gm;
const REFERENCE = /`[^`\n]{1,300}`|\[\^([^\]\s]{1,60})\](?!:)/g;
/** Bounds how far a page can grow. */
const MOST_USES = 20;

/** Puts each footnote in brackets where it is referred to, since a section is read without the page's end. Lines keep their numbers. */
export function withFootnotesInPlace(markdown: string): string {
  const notes = new Map(
    Array.from(markdown.matchAll(NOTE), ([, label, note]) => [label!, note!.replace(/\s+/g, " ").trim()]),
  );
  if (notes.size === 0) return markdown;
  const code = fencedRanges(markdown).reverse();
  const uses = new Map<string, number>();
  const placed = markdown.replace(REFERENCE, (whole, label: string | undefined, offset: number) => {
    while (code.length > 0 && code.at(-1)!.end <= offset) code.pop();
    const note = label && notes.get(label);
    if (!note || (code.at(-1)?.start ?? Infinity) <= offset) return whole;
    uses.set(label, (uses.get(label) ?? 0) + 1);
    return uses.get(label)! > MOST_USES ? "" : ` (${note})`;
  });
  return placed.replace(NOTE, (whole, label: string) =>
    uses.has(label) ? whole.replace(/[^\n]/g, "") : whole,
  );
}
