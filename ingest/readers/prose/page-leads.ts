import { type AnyNode, Element, hasChildren, isTag, isText, type ParentNode, Text } from "domhandler";
import { findAll, nextElementSibling, prevElementSibling } from "domutils";
import { hide } from "../../markup/dom.ts";
import { DROPPED } from "../../markup/elements.ts";
import { FOLD_END, markLead } from "./outline.ts";
import { isQuestion, splitTags } from "./question-signs.ts";

const MAX_LEAD_CHARACTERS = 600;
const HEADING = /^h[1-6]$/;
const ALWAYS_LEADS = /^(summary|dt)$/;
/** What Markdown would indent or put on one line, so that a question inside it would not show. */
const CONTAINER = /^([uo]l|li|blockquote|table|t(head|body|r|d|h)|a|button|b|strong)$/;
const ICON = /icon|material-symbols|chevron|arrow|caret|\bfa[sr]?\b|sr-only|visually-hidden/i;
/** Classes that tell which of several alike is open, or which one it is. */
const STATE = /\d|active|open|collapsed|expanded|show|first|last|odd|even/;

/** An element that holds one short line, and is the largest that holds just that. */
interface Line {
  element: Element;
  text: string;
  heading?: Element;
  icons: Element[];
}

function isIcon({ name, attribs }: Element, text: string): boolean {
  if (/^(span|div|i)$/.test(name) && /^[+−▼▾›»]$/.test(text.trim()) && attribs.class) return true;
  return (
    /^\S{0,24}$/.test(text.trim()) && (attribs["aria-hidden"] === "true" || ICON.test(attribs.class ?? ""))
  );
}

/** Collects the lines under a node, in one pass. Gives the node's own text while that is one line. */
function collectLines(node: AnyNode, lines: Line[]): Omit<Line, "element"> | undefined {
  if (isText(node)) return { text: node.data.replace(/\s+/g, " "), icons: [] };
  if (!hasChildren(node) || (isTag(node) && DROPPED.has(node.name))) return { text: "", icons: [] };
  if (isTag(node) && node.name === "pre") return undefined;
  const parts = node.children.map((child) => ({ child, line: collectLines(child, lines) }));
  const filled = parts.filter(({ line }) => !line || /[\p{L}\p{N}]/u.test(line.text));
  const text = parts.map(({ line }) => line?.text).join("");
  const isInline = ({ child }: (typeof parts)[number]): boolean =>
    !isTag(child) || /^(a|b|i|u|em|strong|span|code|tt|kbd|font|abbr|su[bp])$/.test(child.name);
  const goesOn = filled.slice(0, -1).some(({ line }) => line && isQuestion(line.text.trim()));
  const isOneLine = filled.length <= 1 || (filled.every(isInline) && (!goesOn || isQuestion(text.trim())));
  if (isTag(node) && isOneLine && parts.every(({ line }) => line) && text.length <= MAX_LEAD_CHARACTERS) {
    if (isIcon(node, text)) return { text: "", icons: [node] };
    const heading = HEADING.test(node.name) ? node : parts.find(({ line }) => line!.heading)?.line!.heading;
    return { text, heading, icons: parts.flatMap(({ line }) => line!.icons) };
  }
  // Where text stands between the elements, they are words in a sentence.
  const isSentence = filled.some(({ child }) => isText(child));
  for (const { child, line } of filled) {
    if (line && isTag(child) && !(isSentence && isInline({ child, line })))
      lines.push({ ...line, element: child, text: line.text.trim() });
  }
  return undefined;
}

const cellsOf = (row: ParentNode): Element[] => row.children.filter(isTag);

/** Undefined for what Markdown shows as well as the page does. */
function lookOf({ element }: Line): string | undefined {
  const { name, attribs, parent } = element;
  if (/^t[dh]$/.test(name))
    return parent!.children.length < 12 && cellsOf(parent!).length <= 3 && cellsOf(parent!).at(-2) === element
      ? "cell"
      : undefined;
  if (ALWAYS_LEADS.test(name)) return name;
  const classes = (attribs.class ?? "").split(/\s+/).filter((one) => one && !STATE.test(one));
  const style = attribs.style?.replace(/\W/g, "").slice(0, 80) ?? "";
  const inner = element.children.find(isTag);
  if (name === "li" || (name === "p" && classes.length === 0 && !style)) return undefined;
  return [
    name,
    ...classes.slice(0, 3),
    style,
    name === "p" || inner?.name === "button" ? (inner?.name ?? "") : "",
  ].join(".");
}

/** Turns the lists, tables and buttons around a question into plain blocks. */
function liftOut(element: Element, lifted: Set<AnyNode>): void {
  for (let above = element.parent; above && isTag(above) && !lifted.has(above); above = above.parent) {
    lifted.add(above);
    if (CONTAINER.test(above.name)) above.name = "div";
    for (const child of above.children)
      if (isTag(child) && /^(li|t[rdh])$/.test(child.name)) child.name = "div";
  }
}

function firstText(node: AnyNode): Text | undefined {
  if (isText(node)) return node.data.trim() ? node : undefined;
  return hasChildren(node)
    ? node.children.reduce<Text | undefined>((found, child) => found ?? firstText(child), undefined)
    : undefined;
}

/** The text of an element that holds nothing else, however it is wrapped. */
function onlyText(node: AnyNode): AnyNode | undefined {
  return !hasChildren(node) ? node : node.children.length === 1 ? onlyText(node.children[0]!) : undefined;
}

/** A `Q` or an `A` in a cell or a badge of its own is moved into the text that it labels. */
function joinLabels(content: AnyNode, lifted: Set<AnyNode>): void {
  const labelOf = (node?: AnyNode | null): string | undefined =>
    node && isText(node) && node.data.length < 80
      ? /^(Q|A)(uestion|ns|nswer)? ?\d{0,3}[.:)]?$/.exec(node.data.trim())?.[1]
      : undefined;
  const labels = findAll(({ name }) => /^(td|th|span|div)$/.test(name), [content]).flatMap((element) => {
    const label = !prevElementSibling(element) && labelOf(onlyText(element));
    const next = label && nextElementSibling(element);
    const text = next && firstText(next);
    return text && !labelOf(text) ? { element, label, text } : [];
  });
  if (labels.filter(({ label, text }) => label === "Q" && isQuestion(text.data.trim())).length < 2) return;
  for (const { element, label, text } of labels) {
    text.data = `${label}: ${text.data.trimStart()}`;
    liftOut(element, lifted);
    hide(element);
  }
}

/**
 * Marks the elements that introduce what follows them, whatever they are: the summary of a folded block, the button
 * of an accordion, the first of two cells. An element counts where most of those that look like it ask.
 */
export function markLeads(content: AnyNode): void {
  const lifted = new Set<AnyNode>();
  joinLabels(content, lifted);
  const lines: Line[] = [];
  collectLines(content, lines);
  const asks = ({ text }: Line): boolean => isQuestion(splitTags(text).words) || splitTags(text).isLabelled;
  const looks = new Map<string, Line[]>();
  for (const line of lines) {
    const look = line.heading?.name ?? lookOf(line);
    if (look) (looks.get(look) ?? looks.set(look, []).get(look)!).push(line);
  }

  for (const [look, alike] of looks) {
    const asking = alike.filter(asks);
    const marksQuestions =
      asking.length >= (look.startsWith("button") ? 1 : 2) &&
      asking.length * 2 >= alike.length + Number(/^(p|div)\.+$/.test(look));
    const leads =
      marksQuestions || (ALWAYS_LEADS.test(look) && (asking.length > 0 || look === "summary"))
        ? alike
        : HEADING.test(look)
          ? asking
          : [];
    for (const { element, text, heading, icons } of leads) {
      icons.forEach(hide);
      liftOut(heading ?? element, lifted);
      if (heading) continue;
      const parent = element.parent!;
      const folds =
        look === "summary" ||
        look === "cell" ||
        (parent.children.length < 12 &&
          cellsOf(parent).length === 2 &&
          cellsOf(parent)[0] === element &&
          look !== "dt" &&
          !look.startsWith("p."));
      if (look === "cell" && /^(q|questions?)$/i.test(text)) cellsOf(parent).forEach(hide);
      else {
        const words = text.replace(/^[\p{So}\p{Co}+›»]+\s*/u, "");
        Object.assign(element, {
          name: "p",
          attribs: {},
          children: [new Text(markLead(folds ? `fold.${look}` : look, words))],
        });
        if (folds) parent.children.push(new Element("p", {}, [new Text(FOLD_END)]));
      }
    }
  }
}
