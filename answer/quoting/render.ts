import { LINK, RELATIVE_TARGET } from "../../text/blocks.ts";
import { codeWindow } from "./code-window.ts";
import { fenced, protectBrackets } from "./markers.ts";
import { isSentence, type Unit } from "./units.ts";

const PREFIXES: Partial<Record<Unit["kind"], string>> = { item: "- ", quote: "> " };

interface Part {
  kind: Unit["kind"] | "note";
  text: string;
}

const MORE_STEPS: Part = { kind: "note", text: "(The source has more steps.)" };
const MORE_ITEMS: Part = { kind: "note", text: "(The source's list goes on.)" };
const GAP: Part = { kind: "note", text: "[…]" };

function sentenceAsMarkdown(text: string): string {
  const unwrapped = text
    .split("\n")
    .map((line, i) => (i === 0 ? line : line.replace(/^[ \t>]+/, "")).trim())
    .join(" ");
  // A link by reference has lost its target, which stands elsewhere in the post.
  const linked = unwrapped.replace(/(?<=^|\s)\[([^[\]]{2,200})\]\[\d{1,3}\]/g, "$1");
  // And a relative one leads nowhere from here.
  return protectBrackets(
    linked.replace(LINK, (link, words: string, target: string) =>
      RELATIVE_TARGET.test(target) ? words : link,
    ),
  );
}

/** What was cut shows inside the fence too, so that nobody copies half a statement for a whole one. */
function codeParts(unit: Unit): Part[] {
  const { kind, indent = 0, language } = unit;
  const { text, cut } = codeWindow(unit);
  const note: Part[] = cut ? [{ kind: "note", text: `(The source has the whole ${kind}.)` }] : [];
  if (kind === "table")
    return [{ kind, text: protectBrackets([cut?.header, text].filter(Boolean).join("\n")) }, ...note];
  const code = text.replace(new RegExp(`^[ \\t>]{0,${Math.max(indent, 0)}}`, "gm"), "");
  return [
    { kind, text: fenced(`${cut?.before ? "…\n" : ""}${code}${cut?.after ? "\n…" : ""}`, language) },
    ...note,
  ];
}

/** The words of a unit as an answer shows them. */
export function shownText(unit: Unit): string {
  return isSentence(unit) ? sentenceAsMarkdown(unit.text) : codeWindow(unit).text;
}

function partsOf(run: Unit[]): Part[] {
  const parts: Part[] = [];
  let lastStep: Unit["step"];
  let outerDepth = 0;
  run.forEach((unit, i) => {
    if (unit.kind === "code" || unit.kind === "table") return void parts.push(...codeParts(unit));
    const { step } = unit;
    const isSameStep = step !== undefined && step === lastStep;
    lastStep = step ?? lastStep;

    const [last, text] = [parts.at(-1), sentenceAsMarkdown(unit.text)];
    const goesOn = isSameStep || (unit.continues && i > 0);
    const prefix = goesOn ? "" : step ? `${step.number}. ` : (PREFIXES[unit.kind] ?? "");
    if (last?.kind !== "item") outerDepth = unit.depth ?? 0;
    const indent = "    ".repeat(Math.max(0, (unit.depth ?? 0) - outerDepth));
    if (last && (run[i - 1]?.block === unit.block || (goesOn && last.kind === "item")))
      last.text += ` ${text}`;
    else if (last?.kind === "item" && unit.kind === "item") last.text += `\n${indent}${prefix}${text}`;
    // A sentence from the middle of a paragraph must not become a fence or a heading by opening one.
    else parts.push({ kind: unit.kind, text: prefix + text.replace(/^(?=```|~~~|#+ )/, "\\") });
  });
  if (lastStep && !lastStep.isLast) return [...parts, MORE_STEPS];
  return run.at(-1)?.listGoesOn ? [...parts, MORE_ITEMS] : parts;
}

function splitBefore(units: Unit[], startsAnew: (unit: Unit, previous: Unit) => boolean): Unit[][] {
  const groups: Unit[][] = [];
  units.forEach((unit, i) => {
    const previous = units[i - 1];
    if (!previous || previous.index + 1 !== unit.index || startsAnew(unit, previous)) groups.push([]);
    groups.at(-1)?.push(unit);
  });
  return groups;
}

/** The stretches that are quoted with nothing left out, and no cut in doubt. */
export function runsOf(units: Unit[]): Unit[][] {
  return splitBefore(units, (unit) => unit.mayStartPost);
}

/** One post's runs as Markdown, with its marker after each paragraph or list, and a mark where text is left out. */
export function renderRuns(units: Unit[], n: number): string {
  const parts = runsOf(units).flatMap((run, i) => [...(i > 0 ? [GAP] : []), ...partsOf(run)]);
  const isProse = ({ kind }: Part): boolean => !["code", "table", "note"].includes(kind);
  const texts = parts.map((part, i) => {
    const leadsIntoProse = part.text.endsWith(":") && parts.slice(i + 1, i + 2).some(isProse);
    return isProse(part) && !leadsIntoProse ? `${part.text} [${n}]` : part.text;
  });
  return [...texts, ...(parts.some(isProse) ? [] : [`[${n}]`])].join("\n\n");
}

/** Each run as it stands in the post, with the marks and fences that make it Markdown. Code that was cut is a quote of its own. */
export function quotesOf(units: Unit[], post: string): string[] {
  const isCut = (unit: Unit): boolean => !isSentence(unit) && codeWindow(unit).cut !== undefined;
  return splitBefore(units, (unit, previous) => unit.mayStartPost || isCut(unit) || isCut(previous)).map(
    (run) => {
      const [first, last] = [run[0], run.at(-1)] as [Unit, Unit];
      if (run.length === 1) return isSentence(first) ? first.text : codeWindow(first).text;
      const end = last.offset + last.text.length;
      const before = post.slice(Math.max(0, first.offset - 40), first.offset);
      const opening = (
        first.kind === "code" ? /(?:```|~~~)[^\n]*\n$/ : /(?<=^|\n)(?:[-*+>]|\d+[.)]) +$/
      ).exec(before);
      const closing = last.kind === "code" ? /^\n *(?:`{3,}|~{3,})/.exec(post.slice(end, end + 40)) : null;
      return post.slice(first.offset - (opening?.[0].length ?? 0), end + (closing?.[0].length ?? 0));
    },
  );
}
