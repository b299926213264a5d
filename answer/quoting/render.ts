import type { ExcerptUnit } from "./excerpt.ts";
import { fenced, protectBrackets } from "./markers.ts";

const PREFIXES: Partial<Record<ExcerptUnit["kind"], string>> = { item: "- ", quote: "> " };

interface Part {
  kind: ExcerptUnit["kind"] | "note";
  text: string;
}

const MORE_STEPS: Part = { kind: "note", text: "(The source has more steps.)" };

export function sentenceAsMarkdown(text: string): string {
  const unwrapped = text
    .split("\n")
    .map((line, i) => (i === 0 ? line : line.replace(/^[ \t>]+/, "")).trim())
    .join(" ");
  // A link by reference has lost its target, which stands elsewhere in the post.
  return protectBrackets(unwrapped.replace(/(?<=^|\s)\[([^[\]]{2,200})\]\[\d{1,3}\]/g, "$1"));
}

/** What was cut shows inside the fence too, so that nobody copies half a statement for a whole one. */
function codeParts({ kind, text, indent = 0, language, cut }: ExcerptUnit): Part[] {
  const note: Part[] = cut ? [{ kind: "note", text: `(The source has the whole ${kind}.)` }] : [];
  if (kind === "table")
    return [{ kind, text: protectBrackets([cut?.header, text].filter(Boolean).join("\n")) }, ...note];
  const code = text.replace(new RegExp(`^[ \\t>]{0,${Math.max(indent, 0)}}`, "gm"), "");
  return [
    { kind, text: fenced(`${cut?.before ? "…\n" : ""}${code}${cut?.after ? "\n…" : ""}`, language) },
    ...note,
  ];
}

function partsOf(units: ExcerptUnit[]): Part[] {
  const parts: Part[] = [];
  let lastStep: ExcerptUnit["step"];
  units.forEach((unit, i) => {
    if (unit.kind === "code" || unit.kind === "table") return void parts.push(...codeParts(unit));
    const { step } = unit;
    const isSameList = step !== undefined && step.list === lastStep?.list;
    const isSameStep = isSameList && step.number === lastStep?.number;
    const skipsSteps = isSameList
      ? step.number > (lastStep?.number ?? 0) + 1
      : step && lastStep && !lastStep.isLast;
    if (skipsSteps) parts.push(MORE_STEPS);
    lastStep = step ?? lastStep;

    const [last, text] = [parts.at(-1), sentenceAsMarkdown(unit.text)];
    const prefix = isSameStep ? "" : step ? `${step.number}. ` : (PREFIXES[unit.kind] ?? "");
    if (last && (units[i - 1]?.block === unit.block || (isSameStep && last.kind === "item")))
      last.text += ` ${text}`;
    else if (last?.kind === "item" && unit.kind === "item") last.text += `\n${prefix}${text}`;
    // A sentence from the middle of a paragraph must not become a fence or a heading by opening one.
    else parts.push({ kind: unit.kind, text: prefix + text.replace(/^(?=```|~~~|#+ )/, "\\") });
  });
  return lastStep && !lastStep.isLast ? [...parts, MORE_STEPS] : parts;
}

/** One source's excerpt as Markdown, with its marker after each paragraph or list. */
export function renderExcerpt(units: ExcerptUnit[], n: number): string {
  const parts = partsOf(units);
  const isProse = ({ kind }: Part): boolean => !["code", "table", "note"].includes(kind);
  const texts = parts.map((part, i) => {
    const leadsIntoProse = part.text.endsWith(":") && parts.slice(i + 1, i + 2).some(isProse);
    return isProse(part) && !leadsIntoProse ? `${part.text} [${n}]` : part.text;
  });
  return [...texts, ...(parts.some(isProse) ? [] : [`[${n}]`])].join("\n\n");
}
