import { scanMarkdown } from "../../markup/embedded-tags.ts";

const REFERENCE = /(?<![\w\]\\])\[([^[\]\n]{1,300})\](?:\[([^[\]\n]{0,100})\])?(?![([])/g;

/** Writes `[text][label]` as `[text](address)`, since a section is read without the definitions at the end. */
export function inlineReferences(markdown: string, references?: Record<string, { href: string }>): string {
  if (!references) return markdown;
  const code = scanMarkdown(markdown)
    .filter(({ kind }) => kind === "code" || kind === "element")
    .reverse();
  return markdown.replace(REFERENCE, (whole, text: string, label: string | undefined, offset: number) => {
    while (code.length > 0 && code.at(-1)!.end <= offset) code.pop();
    const isCode = (code.at(-1)?.start ?? Infinity) <= offset;
    const isDefinition = markdown[offset + whole.length] === ":" && (markdown[offset - 1] ?? "\n") === "\n";
    const href = references[(label || text).trim().replace(/\s+/g, " ").toUpperCase()]?.href;
    return href && href.length <= 500 && !isCode && !isDefinition ? `[${text}](${href})` : whole;
  });
}
