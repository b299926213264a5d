import { fenced, protectBrackets } from "../markers.ts";
import type { ExcerptUnit } from "./excerpt.ts";

const PREFIXES: Partial<Record<ExcerptUnit["kind"], string>> = { item: "- ", quote: "> " };

export function sentenceAsMarkdown(text: string): string {
  const unwrapped = text.replace(/[ \t]*\n[ \t>]*/g, " ");
  // A link by reference has lost its target, which stands elsewhere in the post.
  return protectBrackets(unwrapped.replace(/(?<=^|\s)\[([^[\]]{2,200})\]\[\d{1,3}\]/g, "$1"));
}

function codeAsMarkdown({ text, indent = 0, language, isPartial }: ExcerptUnit): string {
  const code = text.replace(new RegExp(`^[ \\t>]{0,${Math.max(indent, 0)}}`, "gm"), "");
  return fenced(code, language) + (isPartial ? "\n\n(The source has the whole code.)" : "");
}

/** One source's excerpt as Markdown, with its marker after each paragraph or list. */
export function renderExcerpt(units: ExcerptUnit[], n: number): string {
  const blocks: { kind: ExcerptUnit["kind"]; text: string }[] = [];
  units.forEach((unit, i) => {
    const [last, before] = [blocks.at(-1), units[i - 1]];
    if (unit.kind === "code") return void blocks.push({ kind: "code", text: codeAsMarkdown(unit) });
    if (unit.kind === "table") return void blocks.push({ kind: "table", text: protectBrackets(unit.text) });
    const text = sentenceAsMarkdown(unit.text);
    if (last && before?.block === unit.block) last.text += ` ${text}`;
    else if (last?.kind === "item" && unit.kind === "item") last.text += `\n- ${text}`;
    // A sentence from the middle of a paragraph must not become a fence or a heading by opening one.
    else
      blocks.push({
        kind: unit.kind,
        text: (PREFIXES[unit.kind] ?? "") + text.replace(/^(?=```|~~~|#+ )/, "\\"),
      });
  });

  const isProse = ({ kind }: (typeof blocks)[number]): boolean => kind !== "code" && kind !== "table";
  const texts = blocks.map((block, i) => {
    const leadsIntoProse = block.text.endsWith(":") && blocks.slice(i + 1, i + 2).some(isProse);
    return isProse(block) && !leadsIntoProse ? `${block.text} [${n}]` : block.text;
  });
  return [...texts, ...(blocks.some(isProse) ? [] : [`[${n}]`])].join("\n\n");
}
