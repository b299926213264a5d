import { decodeEntities } from "../../markup/html.ts";
import { withFootnotesInPlace } from "./footnotes.ts";
import { FRONT_MATTER } from "./front-matter.ts";
import { FOLD_END, indentOf, markLead, type SourceLine, sourceLines, TAB } from "./outline.ts";
import { isQuestion } from "./question-signs.ts";

const ATTRIBUTES = String.raw`(?:"[^"]*"|'[^']*'|\{[^{}]*(?:\{[^{}]*\}[^{}]*)?\}|[^<>"'{}])*?`;
const ELEMENT = new RegExp(
  String.raw`^<(/?)([A-Z][a-z][\w.]*|FAQ\w*|details|summary|d[ltd])(\s${ATTRIBUTES})?(/?)>`,
);
const SHORTCODE =
  /^\{(?:\{[<%]|%)\s*(\/|end)?(details|expand|accordion|collapse|faq|hint|note|alert|tabs?)\b([^\n]*?)()[>%]\}\}?/;
/** Elements whose content is a title. */
const TITLE_ELEMENT = /^(summary|dt)$|.(Trigger|Summary|Header|Title|Button|Question)$|^Question$/;
const ADMONITION = /^(?:\?\?\?\+?|!!!|===[!+]?) *([\w -]*):? ?(?:"(.*)"|'(.*)'|(\S.*))?$/;
const COLON_FENCE = /^(?::{3,}|\/{3}(?= |$)) ?\{?([\w-]*)\}?(?: \|)? ?\[?(.*?)\]?$/;
const TAB_NAME = /^(===|(:::)?(code-?|group-)?tab(-?item|pane)?)$/i;
/** An admonition with no title shows its kind. */
const KINDS = /^(note|tip|hint|info|important|warning|caution|danger|attention)$/i;
/** Converters escape every stop and dash, as in `d2\.xlarge`. Code is matched only to be passed over, and what opens a line may be meant. */
const NEEDLESS_ESCAPE = /((`+)[^`]{1,500}\2)|(?<!^[\s\d>]{0,20}|\\|\])\\([-.()+!#]|(?<=\w\\)_(?=\w))/g;
const DEFINITION = /^: {1,7}(?=\S)/;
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

function shownKind(kind: string): string | undefined {
  return KINDS.test(kind) ? `**${kind[0]!.toUpperCase()}${kind.slice(1).toLowerCase()}:**` : undefined;
}

/**
 * Plain Markdown from the dialects of documentation sites: MDX components, `<details>`, MkDocs admonitions, `:::`
 * containers and shortcodes. Their titles become leads, and their content loses its indentation.
 */
export function withoutDialects(text: string, { isMdx }: { isMdx: boolean }): SourceLine[] {
  const body = text.replace(FRONT_MATTER, (matter) => matter.replace(/[^\n]/g, ""));
  const lines = sourceLines(withFootnotesInPlace(body));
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
    const look = !folds ? "term" : TAB_NAME.test(container.name) ? TAB : `fold.${container.name}`;
    emit("", markLead(look, title.replace(/\s+/g, " ").trim()), "");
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
    const margin = indentOf(lines[index]!.text);
    if (admonition && (trimmed[0] !== "=" || admonition[2] !== undefined) && /\w/.test(trimmed)) {
      const [kind = "", ...words] = admonition[1]!.trim().split(" ");
      // Words in lower case are classes, such as `inline end`.
      const unquoted = /^\p{Lu}/u.test(words[0] ?? admonition[4] ?? "")
        ? [...words, admonition[4] ?? ""].join(" ")
        : undefined;
      const title = admonition[2] ?? admonition[3] ?? unquoted;
      return enter({ name: trimmed[0] === "=" ? "===" : kind, margin }, title ?? shownKind(kind));
    }
    if (colons) {
      const [, kind, title] = colons;
      const name = open.slice(-20).findLast((container) => container.name.startsWith(":::"))?.name ?? "";
      return kind ? enter({ name: `:::${kind}` }, title || shownKind(kind)) : leave(name);
    }
    const definition = DEFINITION.exec(line)?.[0];
    if (
      definition &&
      !isQuestion(
        output
          .slice(-3)
          .findLast(({ text }) => text)
          ?.text.replace(/[*_]+$/, "") ?? "",
      )
    ) {
      enter({ name: "dd", margin, indent: margin + definition.length });
      return emit(line.slice(definition.length));
    }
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
    } else
      convert(
        indentOf(own) < 4 || /^\s*([-*+]|\d+\.) /.test(own) ? own.replace(NEEDLESS_ESCAPE, "$1$3") : own,
      );
  }
  return output;
}
