import { FOLD_END, markLead, type SourceLine, sourceLines } from "./outline.ts";

const UNDERLINES = "=-~^+";
const VERBATIM = /^(-{4,}|\.{4,}|`{3})(\w*)$/;
const WRAPPER = /^(={4,}|\*{4,}|_{4,}|\+{4,}|--)$/;
const UNREAD = /^(\/\/(?!\/)|(include|image|toc|ifdef|ifndef|ifeval|endif|video)::|<<<$|'''$)/;

function inlineMarkdown(text: string, attributes: Map<string, string>): string {
  const convert = (prose: string): string =>
    prose
      .replace(/\{([\w-]{1,60})\}/g, (whole, name: string) => attributes.get(name) ?? whole)
      .replace(/\[\[[\w:.-]{1,100}(,[^\]]{0,200})?\]\]| \+$/g, "")
      .replace(
        /(?:link:)?(https?:\/\/[^\s[\]]{1,500})\[([^\]]{0,300}?)\^?\]/g,
        (_, address: string, words: string) => (words ? `[${words}](${address})` : address),
      )
      .replace(
        /\b(?:xref|link|mailto|kbd|btn|menu|image|pass|footnote):([^\s[\]]{0,200})\[([^\]]{0,500})\]/g,
        (_, target: string, words: string) => words || target,
      )
      .replace(
        /<<([\w#:./-]{1,200})(?:, ?([^<>]{1,300}))?>>/g,
        (_, target: string, words?: string) => words ?? target,
      )
      .replace(/(?<![\w*])\*(?=[^\s*])([^*]{1,600})(?<=\S)\*(?![\w*])/g, "**$1**");
  return text
    .split(/(`[^`]{1,500}`)/)
    .map((piece, index) => (index % 2 === 0 ? convert(piece) : piece.replace(/^`\+(.*)\+`$/, "`$1`")))
    .join("");
}

/** A table as a Markdown one, whose header is never a question. */
function tableLines(rows: SourceLine[], inline: (text: string) => string): SourceLine[] {
  const cells: SourceLine[] = [];
  let columns = 0;
  for (const { text, number } of rows) {
    const [before = "", ...own] = text.replace(/^[\d.+*<>^]*[adehlms]?(?=\|)/, "").split(/(?<!\\)\|/);
    if (before.trim() && cells.length > 0) cells.at(-1)!.text += ` ${before.trim()}`;
    for (const cell of own) cells.push({ text: cell.trim(), number });
    if (!text.trim()) columns ||= cells.length;
    else if (cells.length === own.length && own.length > 1) columns = own.length;
  }
  columns ||= 2;
  const lines: SourceLine[] = [];
  for (let at = 0; at < cells.length; at += columns) {
    const { number } = cells[at]!;
    const row = (texts: string[]): number => lines.push({ text: `| ${texts.join(" | ")} |`, number });
    const texts = cells.slice(at, at + columns).map(({ text }) => inline(text));
    if (at === 0 && texts[0]!.endsWith("?"))
      row(texts.map((_, column) => (column === 0 ? "Question" : "Answer")));
    else if (at === 0) row(texts);
    if (at === 0) row(texts.map(() => "---"));
    if (at > 0 || texts[0]!.endsWith("?")) row(texts);
  }
  return lines;
}

/** AsciiDoc as Markdown. Attributes, anchors, comments and includes are left out. */
export function toMarkdownLines(source: string): SourceLine[] {
  const lines = sourceLines(source);
  const attributes = new Map([
    ["nbsp", " "],
    ["empty", ""],
  ]);
  const inline = (text: string): string => inlineMarkdown(text, attributes);
  const output: SourceLine[] = [];
  const wrappers: { mark: string; folds: boolean }[] = [];
  /** What the lines just above say of the next block: its `[style]` and its `.Title`. */
  let style = "";
  let title: SourceLine | undefined;
  let index = 0;

  const emit = (number: number, ...texts: string[]): void =>
    texts.forEach((text) => (text || output.at(-1)?.text !== "") && output.push({ text, number }));
  function takeUntil(ends: (text: string) => boolean): SourceLine[] {
    const start = index;
    while (index < lines.length && !ends(lines[index]!.text.trimEnd())) index++;
    return lines.slice(start, index);
  }
  function emitCode(
    code: SourceLine[],
    language = /^source, ?([\w+#-]+)|^, ?(\w+)/.exec(style)?.slice(1).join("") ?? "",
  ): void {
    if (code.length === 0) return;
    const fence = code.some(({ text }) => text.includes("```")) ? "~~~~" : "```";
    emit(code[0]!.number, "", fence + language);
    for (const { text, number } of code)
      output.push({ number, text: text.replace(/ (\/\/ |# )?<\d+>$/, "") });
    emit(code.at(-1)!.number, fence, "");
  }

  function block(text: string, number: number): void {
    const below = lines[index + 1]?.text.trimEnd() ?? "";
    const isUnderlined =
      /^([=~^+-])\1{3,}$/.test(below) &&
      Math.abs(below.length - text.length) <= 2 &&
      /^[^\s.[]/.test(text) &&
      /\p{L}/u.test(text);
    const opens = !lines[index - 1]?.text.trim() || style !== "";
    const [, marks, heading] = /^([=#]{1,6})\s+(\S.*)$/.exec(text) ?? [];
    const [, term, definition] =
      (text.length < 1000 && /^(\S.*?)(?::{2,4}|;;)(?:\s+(.*))?$/.exec(text)) || [];
    const [, fence, language] = VERBATIM.exec(text) ?? [];
    if (opens && !fence && (/^(source|listing|literal)\b/.test(style) || /^\s+[^\s*.-]/.test(text)))
      return emitCode(takeUntil((line) => !line));
    index++;
    if (fence || text === "|===" || /^\/{4,}$/.test(text)) {
      const inner = takeUntil((line) => line === (fence ?? text));
      index++;
      if (fence) emitCode(inner, language || undefined);
      else if (text === "|===")
        for (const row of [...tableLines(inner, inline), { text: "", number }]) output.push(row);
    } else if (WRAPPER.test(text)) {
      const closes = wrappers.at(-1)?.mark === text;
      if (!closes) wrappers.push({ mark: text, folds: title !== undefined });
      emit(number, "", closes && wrappers.pop()!.folds ? FOLD_END : "", "");
    } else if (marks || (isUnderlined && opens)) {
      emit(
        number,
        "",
        `${"#".repeat(marks?.length ?? UNDERLINES.indexOf(below[0]!) + 1)} ${inline(heading ?? text)}`,
        "",
      );
      if (!marks) index++;
    } else if (term) emit(number, "", markLead("term", inline(term)), "", inline(definition ?? ""));
    else if (text === "+") emit(number, "");
    else {
      const item = (_: string, bullets: string): string =>
        "   ".repeat(bullets.length - 1) + (bullets[0] === "." ? "1. " : "- ");
      emit(number, inline(text.trimStart().replace(/^(\*{1,5}|\.{1,5}) +/, item)));
    }
  }

  while (index < lines.length) {
    const { number } = lines[index]!;
    const text = lines[index]!.text.trimEnd();
    const [, name, value = ""] = /^:([\w!-]+):(?: +(.*))?$/.exec(text) ?? [];
    if (name) attributes.set(name, value.slice(0, 500));
    else if (/^\[.*\]$/.test(text)) style = text[1] === "[" ? style || "anchor" : text.slice(1, -1);
    else if (/^\.[^\s.]/.test(text)) title = { text: inline(text.slice(1)), number };
    else if (!text) emit(number, "");
    else if (!UNREAD.test(text)) {
      if (title)
        emit(title.number, "", markLead(WRAPPER.test(text) ? "fold.title" : "title", title.text), "");
      block(text, number);
      [style, title] = ["", undefined];
      continue;
    }
    index++;
  }
  return output;
}
