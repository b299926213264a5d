import { dedent, FOLD_END, indentOf, markLead, type SourceLine, sourceLines } from "./outline.ts";
import { isQuestion, splitTags } from "./question-signs.ts";

const ADORNMENT = /^([!-/:-@[-`{-~])\1{2,}\s*$/;
const LIST_ITEM = /^(?:([-*+•])|(#|\d{1,3})[.)]|:([^:`\n]{1,40}):) +(?=\S)/;
const CODE =
  /^(code|code-block|sourcecode|doctest|testcode|testoutput|ipython|console|prompt|math|parsed-literal|(csv|list)-table)$/;
const UNREAD =
  /^(contents|toctree|image|index|meta|raw|(literal)?include|(\w+:)?(current)?module|highlight|auto\w+|sectnum|role|default-role|testsetup|title|\w+author)$/;
const TITLED =
  /^(dropdown|collapse|toggle|details|topic|sidebar|admonition|rubric|(group-)?tab|tab-item|question)$/;
const INLINE =
  /``([^`]{1,1000}?`*)``|(?::([\w:+-]{1,30}):)?`([^`]{1,1000})`(__?)?|(?<![\w.-])([a-z\d][\w.-]{0,60}?)(__?)(?=[\s.,;:)'"!?]|$)| ?\[(?:#\w*|\*)\]_|\\ /gi;
const MAX_DEPTH = 20;

const targetKey = (name: string): string => name.replace(/\s+/g, " ").toLowerCase();

function inlineMarkdown(text: string, targets: Map<string, string>): string {
  const link = (words: string, address = targets.get(targetKey(words))): string =>
    address && /^(https?|mailto):/.test(address) ? `[${words}](${address.replace(/\s/g, "")})` : words;
  return text.replace(
    INLINE,
    (
      whole,
      literal?: string,
      role?: string,
      content?: string,
      isLink?: string,
      name?: string,
      marks?: string,
    ) => {
      if (literal) return `\`${literal}\``;
      if (name) return targets.has(targetKey(name)) ? link(name) : marks === "__" ? name : whole;
      if (!content) return "";
      const [, label, target] = /^([^<]*)<([^<>]+)>$/.exec(content) ?? [];
      const words = label?.trim() || (target ?? content);
      if (isLink) return link(words, target);
      if (/^(pep|rfc)$/i.test(role ?? "")) return `${role!.toUpperCase()} ${words}`;
      if (label || /^(\w+:)?(ref|doc|term|abbr|guilabel|menuselection|emphasis|strong)$/.test(role ?? ""))
        return words;
      return `\`${words.startsWith("~") ? words.slice(1).split(".").at(-1) : words.replace(/^[.!]/, "")}\``;
    },
  );
}

function dedented(lines: SourceLine[]): SourceLine[] {
  return dedent(lines.map(({ text }) => text)).map((text, index) => ({ text, number: lines[index]!.number }));
}

/** reStructuredText as Markdown. Directives that hold no text to read, labels and comments are left out. */
export function toMarkdownLines(source: string): SourceLine[] {
  const targets = new Map<string, string>();
  for (const [, name = "", address = ""] of source.matchAll(
    /^ {0,40}\.\. _`?([^:`\n]{1,200})`?:[ \n]{0,40}(\w+:\S+)?/gm,
  ))
    targets.set(targetKey(name), address);
  const inline = (text: string): string => inlineMarkdown(text, targets);
  const levels = new Map<string, number>();

  function convert(lines: SourceLine[], depth: number): SourceLine[] {
    if (depth > MAX_DEPTH) return lines;
    const output: SourceLine[] = [];
    let index = 0;
    const textAt = (offset: number): string => lines[index + offset]?.text ?? "";
    const emit = (number: number, ...texts: string[]): void =>
      texts.forEach((text) => (text || output.at(-1)?.text !== "") && output.push({ text, number }));
    const emitAll = (more: SourceLine[]): void => more.forEach((line) => output.push(line));
    function take(belongs: (text: string) => boolean): SourceLine[] {
      const start = index;
      while (index < lines.length && belongs(textAt(0))) index++;
      while (index > start && !textAt(-1).trim()) index--;
      return lines.slice(start, index);
    }
    const takeIndented = (): SourceLine[] => dedented(take((text) => /^(\s|$)/.test(text)));
    function emitCode(code: SourceLine[], language = ""): void {
      const filled = code.slice(code.findIndex(({ text }) => text.trim()));
      if (!filled[0]?.text.trim()) return;
      const fence = filled.some(({ text }) => text.includes("```")) ? "~~~~" : "```";
      emit(filled[0].number, "", fence + language);
      emitAll(filled);
      emit(filled.at(-1)!.number, fence, "");
    }
    function emitFold(look: string, title: string, number: number, body: SourceLine[]): void {
      emit(number, "", markLead(body.length > 0 ? `fold.${look}` : look, inline(title)), "");
      emitAll(convert(body, depth + 1));
      if (body.length > 0) emit(body.at(-1)!.number, "", FOLD_END, "");
    }

    function heading(): boolean {
      const isOverlined =
        ADORNMENT.test(textAt(0)) && textAt(1).trim() !== "" && textAt(2).trim() === textAt(0).trim();
      const { text, number } = lines[index + Number(isOverlined)]!;
      if (!isOverlined && (!ADORNMENT.test(textAt(1)) || /^\s/.test(text))) return false;
      const style = `${isOverlined} ${textAt(isOverlined ? 0 : 1)[0]}`;
      if (!levels.has(style)) levels.set(style, Math.min(levels.size + 1, 6));
      emit(number, "", `${"#".repeat(levels.get(style)!)} ${inline(text.trim())}`, "");
      index += isOverlined ? 3 : 2;
      return true;
    }

    function directive({ text, number }: SourceLine): void {
      index++;
      const [, name, argument = ""] = /^\.\. +([\w:-]+?) ?::(?: +(.*))?$/.exec(text.trimEnd()) ?? [];
      const indented = takeIndented();
      const options = indented.findIndex((line) => !/^:[\w -]+:( |$)/.test(line.text));
      const body = dedented(options < 0 ? [] : indented.slice(options));
      const note = /^\.\. \[[^\]]+\] (.*)/.exec(text)?.[1];
      if (note) emitAll(convert([{ text: note, number }, ...indented], depth + 1));
      else if (!name || UNREAD.test(name)) return;
      else if (CODE.test(name)) emitCode(body, /^[\w+#-]*$/.test(argument) ? argument : "");
      else if (TITLED.test(name) && argument)
        emitFold(name.includes("tab") ? "tab" : name, argument, number, body);
      else {
        const version = /^(?:version)?(added|changed|deprecated)$/.exec(name)?.[1];
        const opening = version ? `${version[0]!.toUpperCase()}${version.slice(1)} in ${argument}` : argument;
        const isRead = opening && !/^(only|container|figure|rst-class|(css)?class|table)$/.test(name);
        emitAll(convert([...(isRead ? [{ text: opening, number }] : []), ...body], depth + 1));
      }
    }

    function listItem({ text, number }: SourceLine, [marks, bullet, count, field]: RegExpExecArray): void {
      index++;
      const marker = bullet ? "- " : count ? `${count === "#" ? 1 : count}. ` : "";
      const first = { text: (field ? `${field}: ` : "") + text.slice(marks.length), number };
      const item = convert([first, ...takeIndented()], depth + 1);
      const start = item.findIndex((line) => line.text);
      for (const [at, line] of item.slice(start).entries())
        emit(line.number, line.text && (at === 0 ? marker : " ".repeat(marker.length)) + line.text);
      if (field) emit(number, "");
    }

    function paragraph(): void {
      const own = take((text) => /^\S/.test(text));
      const joined = (): string => own.map(({ text }) => text.trim().replace(/^\| /, "")).join("\n");
      // The lines of `Q: …` and `A: …` often hang under their label.
      const hangs = (splitTags(joined()).isLabelled && !isQuestion(joined())) || /^A\w*[:.] /.test(joined());
      if (hangs) for (const line of take((text) => /^\s+\S/.test(text))) own.push(line);
      const text = joined();
      if (/^\s+\S/.test(textAt(0)) && !text.endsWith("::"))
        return emitFold("term", text.replaceAll("\n", " "), own[0]!.number, takeIndented());
      const converted = inline(text.replace(/(^|\s)::$/, "").replace(/::$/, ":")).split("\n");
      for (const [at, line] of converted.entries()) emit(own[Math.min(at, own.length - 1)]!.number, line);
      if (text.endsWith("::")) emitCode(takeIndented());
    }

    while (index < lines.length) {
      const line = lines[index]!;
      const { text } = line;
      const item = LIST_ITEM.exec(text);
      if (text.trim() && heading()) continue;
      if (!text.trim() || ADORNMENT.test(text)) emit(lines[index++]!.number, "");
      else if (indentOf(text) > 0) emitAll(convert(takeIndented(), depth + 1));
      else if (/^(\.\.|__)( |$)/.test(text)) directive(line);
      else if (/^(>>> |\+[-=]{2}|=+ +=+[ =]*$)/.test(text)) emitCode(take((row) => row.trim() !== ""));
      else if (item) listItem(line, item);
      else paragraph();
    }
    return output;
  }

  return convert(sourceLines(source.replace(/^\t+/gm, (tabs) => " ".repeat(8 * tabs.length))), 0);
}
