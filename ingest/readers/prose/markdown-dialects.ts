import { decodeEntities } from "../../markup/html.ts";
import { FOLD_END, indentOf, markLead, type SourceLine, sourceLines } from "./outline.ts";

export const FRONT_MATTER =
  /^(?:---\n(?=[\w-]+:)[^]{0,200000}?\n(?:---|\.\.\.)|\+\+\+\n[^]{0,5000}?\n\+\+\+)(?=\n|$)/;
const ATTRIBUTES = String.raw`(?:"[^"]*"|'[^']*'|\{[^{}]*(?:\{[^{}]*\}[^{}]*)?\}|[^<>"'{}])*?`;
const ELEMENT = new RegExp(
  String.raw`^<(/?)([A-Z][a-z][\w.]*|FAQ\w*|details|summary|d[ltd])(\s${ATTRIBUTES})?(/?)>`,
);
const SHORTCODE =
  /^\{(?:\{[<%]|%)\s*(\/|end)?(details|expand|accordion|collapse|faq|hint|note|alert|tabs?)\b([^\n]*?)()[>%]\}\}?/;
/** Elements whose content is a title. */
const TITLE_ELEMENT = /^(summary|dt)$|.(Trigger|Summary|Header|Title|Button|Question)$|^Question$/;
const ADMONITION = /^(?:\?\?\?\+?|!!!|===) +([\w -]*)(?:"(.*)")?$/;
const COLON_FENCE = /^(?::{3,}|\/{3}(?= |$)) ?\{?([\w-]*)\}?(?: \|)? ?\[?(.*?)\]?$/;
const MAX_TAG_LINES = 12;

/** An open element, admonition or fenced container. */
interface Container {
  name: string;
  hasLead: boolean;
  /** What its content is indented by, once that is known. */
  indent?: number;
  /** An admonition ends at the first line that is indented no further than this. */
  margin?: number;
}

function attribute(attributes: string, names: string): string | undefined {
  const value = new RegExp(
    String.raw`(?:^|\s)(?:${names})=\{?(?:"([^"]*)"|'([^']*)'|\x60([^\x60]*)\x60)`,
  ).exec(attributes);
  return value ? decodeEntities(value[1] ?? value[2] ?? value[3]!) : undefined;
}

/**
 * Plain Markdown from the dialects of documentation sites: MDX components, `<details>`, MkDocs admonitions, `:::`
 * containers and shortcodes. Their titles become leads, and their content loses its indentation.
 */
export function withoutDialects(text: string, { isMdx }: { isMdx: boolean }): SourceLine[] {
  const lines = sourceLines(text.replace(FRONT_MATTER, (matter) => matter.replace(/[^\n]/g, "")));
  const closed = new Set(Array.from(text.matchAll(/<\/([\w.]+)>/g), ([, name]) => name));
  const output: SourceLine[] = [];
  const open: Container[] = [];
  let fence: string | undefined;
  let index = 0;

  const emit = (...texts: string[]): void => {
    for (const text of texts) output.push({ text, number: lines[index]!.number });
  };
  function emitLead(title: string, container = open.at(-1)): void {
    const folds = container !== undefined && !container.hasLead && container.name !== "dl";
    if (folds) container.hasLead = true;
    emit("", markLead(folds ? `fold.${container.name}` : "term", title.replace(/\s+/g, " ").trim()), "");
  }
  function enter(container: Omit<Container, "hasLead">, title?: string): void {
    open.push({ ...container, hasLead: false });
    if (title) emitLead(title);
    else emit("");
  }
  function leave(name: string): void {
    const found = open.slice(-20).findLastIndex((container) => container.name === name);
    for (const { hasLead } of found < 0 ? [] : open.splice(Math.max(0, open.length - 20) + found))
      if (hasLead) emit("", FOLD_END);
    emit("");
  }

  /** Takes the tag that `line` starts with, which may run over the next lines. Gives what is left. */
  function takeTag(line: string): string | undefined {
    if (!/^(<\/?[A-Zds]|\{[{%])/.test(line)) return undefined;
    const ahead = [line, ...lines.slice(index + 1, index + MAX_TAG_LINES).map((next) => next.text)].join(
      "\n",
    );
    const match = ELEMENT.exec(ahead.slice(0, 5000)) ?? SHORTCODE.exec(line.slice(0, 1000));
    if (!match) return undefined;
    const [tag, isEnd, name = "", attributes = "", isEmpty] = match;
    const title =
      attribute(attributes, "title|question|summary|header|heading|label") ??
      /^\s*"([^"]*)"/.exec(attributes)?.[1];
    if (tag[0] === "<" && !closed.has(name) && !(isEmpty && (isMdx || title))) return undefined;
    const titleEnd = TITLE_ELEMENT.test(name) && !isEnd && !title ? ahead.indexOf(`</${name}>`) : -1;
    const length = titleEnd < 0 ? tag.length : titleEnd + name.length + 3;
    if (titleEnd >= 0) emitLead(ahead.slice(tag.length, titleEnd).replace(/<\/?[A-Z]\w*( [^<>]*)?\/?>/g, ""));
    else if (isEnd) leave(name);
    else enter({ name }, title);
    if (isEmpty) {
      emit(...(attribute(attributes, "answer") ?? "").split("\n"));
      leave(name);
    }
    index += ahead.slice(0, length).split("\n").length - 1;
    return ahead.slice(length).split("\n", 1)[0]!.trimStart();
  }

  function convert(line: string): void {
    const trimmed = line.trim();
    const admonition = trimmed.length < 1000 && ADMONITION.exec(trimmed);
    const colons = trimmed.length < 1000 && indentOf(line) < 4 && COLON_FENCE.exec(trimmed);
    if (admonition && (admonition[2] !== undefined || trimmed[0] !== "=")) {
      const margin = indentOf(lines[index]!.text);
      return enter({ name: admonition[1]!.trim().split(" ")[0]!, margin }, admonition[2]);
    }
    if (colons) return colons[1] ? enter({ name: ":::" }, colons[2]) : leave(":::");
    if (isMdx && /^(import .*['"];?|export .*|\{\/\*.*\*\/\})$/.test(line)) return emit("");
    // MyST's labels, such as `(install)=`.
    if (/^\([\w:.-]+\)=$/.test(trimmed)) return emit("");

    let rest = indentOf(line) < 4 || open.length > 0 ? trimmed : "";
    let tags = 0;
    for (let left; tags < 50 && (left = takeTag(rest)) !== undefined; tags++) rest = left;
    if (tags === 0) rest = line.replace(/^(#{1,6})[\u00a0\u2000-\u200a\u202f\u3000]/, "$1 ");
    const endTag = rest.lastIndexOf(`</${open.at(-1)?.name}>`);
    if (open.length === 0 || endTag <= 0 || !rest.trimEnd().endsWith(">")) return emit(rest);
    emit(rest.slice(0, endTag));
    for (let left: string | undefined = rest.slice(endTag); left;) left = takeTag(left);
  }

  for (; index < lines.length; index++) {
    const { text: line } = lines[index]!;
    if (line.trim() && !fence) {
      while (indentOf(line) <= (open.at(-1)?.margin ?? -1)) leave(open.at(-1)!.name);
      if (open.length > 0) open.at(-1)!.indent ??= indentOf(line);
    }
    const own = line.slice(Math.min(indentOf(line), open.at(-1)?.indent ?? 0));
    const [, marks, info = ""] = /^\s*(?:[-*+] +|\d+[.)] +)?(`{3,}|~{3,})(.*)/.exec(own) ?? [];
    if (fence || (marks && !info.includes("`"))) {
      fence = !fence ? marks : marks?.startsWith(fence) && !info.trim() ? undefined : fence;
      emit(own);
    } else convert(own);
  }
  return output;
}
