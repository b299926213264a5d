import { MARKS } from "./elements.ts";
import { scanMarkdown, type Token } from "./embedded-tags.ts";
import { htmlToMarkdown } from "./html.ts";

const BLOCK =
  /^(p|div|h[1-6]|ul|ol|li|dl|d[td]|blockquote|table|t(head|body|foot|[rdh])|details|summary|center)$/;
const INLINE = /^(a|span|sub|u|ins|mark|small|big|abbr|cite|font)$/;
const ENTITY = /&(?:[a-z][a-z\d]{1,30}|#\d{1,7}|#x[\da-f]{1,6});/i;

/** Tells the tags that mark text up from those that it only speaks of, such as `<T>` or "a <div> in a row". */
function realTags(text: string, tokens: Token[]): Set<Token> {
  const real = new Set<Token>();
  const unclosed = new Map<string, Token[]>();
  const before = ({ start }: Token): string => text.slice(Math.max(0, start - 40), start);
  const after = ({ end }: Token): string => text.slice(end, end + 40);
  const opensLine = (token: Token): boolean => /(^|[\n>])[ \t]*$/.test(before(token));
  const endsLine = (token: Token): boolean => /^[ \t]*($|[\n<])/.test(after(token));
  const standsAsWord = (token: Token): boolean =>
    /[\p{L},] $/u.test(before(token)) && /^( \p{Ll}|[,.?])/u.test(after(token));

  for (const token of tokens) {
    const { kind, name } = token;
    const tag = text.slice(token.start, token.end);
    if (kind === "element" || (kind === "comment" && opensLine(token))) real.add(token);
    else if (name === "br" || name === "hr" || (name === "img" && /\ssrc=/i.test(tag))) {
      if (name === "img" || !standsAsWord(token)) real.add(token);
    } else if (BLOCK.test(name) || INLINE.test(name) || MARKS.has(name)) {
      // Browsers let any heading's end tag close any other.
      const family = name.replace(/^h\d$/, "h");
      const stack = unclosed.get(family) ?? unclosed.set(family, []).get(family)!;
      const open = kind === "close" ? stack.pop() : undefined;
      if (kind === "open" && (!BLOCK.test(name) || opensLine(token) || /^(li|[uo]l|blockquote)$/.test(name)))
        stack.push(token);
      if (open && !(standsAsWord(open) && text[token.start - 1] === " ")) real.add(open).add(token);
    }
  }
  if (real.size === 0) return real;
  // Among real HTML, paragraphs and list items often go without one of their two tags.
  for (const token of tokens) {
    if (token.name !== "p" && token.name !== "li") continue;
    if (token.kind === "open" ? opensLine(token) && !/^ \p{Ll}/u.test(after(token)) : endsLine(token)) {
      real.add(token);
    }
  }
  return real;
}

const escapeCode = (code: string): string => code.replaceAll("&", "&amp;").replaceAll("<", "&lt;");

/** Entities are left to be decoded, but for `&amp;lt;`: decoded once, it would be shown decoded twice. */
const escapeProse = (prose: string): string =>
  prose.replace(/&(?!#?\w{1,31};)|&(?=amp;#?\w{1,31};)/g, "&amp;").replaceAll("<", "&lt;");

/** Markdown that was made from HTML may close a fence on the last line of its code, just before an end tag. */
function withFencesOnOwnLines(markdown: string): string {
  if (!markdown.includes("```\n</")) return markdown;
  return markdown.replace(/^(.+)```(?=\n<\/\w+>)/gm, (line, code: string) =>
    /[^\s>`]/.test(code) && !code.includes("```") ? `${code}\n\`\`\`` : line,
  );
}

/** Converts the HTML inside a Markdown text, and leaves the rest as it is. */
export function convertEmbeddedHtml(source: string): string {
  if (!source.includes("<") && !ENTITY.test(source)) return source;
  const markdown = withFencesOnOwnLines(source);
  const tokens = scanMarkdown(markdown);
  const real = realTags(markdown, tokens);
  let html = "";
  let position = 0;
  let hasEntity = false;
  let inTableRow = markdown.startsWith("|");

  function addProse(end: number): void {
    const prose = markdown.slice(position, end);
    const lineEnd = prose.lastIndexOf("\n");
    if (lineEnd >= 0) inTableRow = prose[lineEnd + 1] === "|";
    hasEntity ||= ENTITY.test(prose);
    html += escapeProse(prose);
  }

  for (const token of tokens) {
    if (token.start < position || (token.kind !== "code" && !real.has(token))) continue;
    addProse(token.start);
    const text = markdown.slice(token.start, token.end);
    position = token.end;
    if (token.kind === "code") html += escapeCode(text);
    else if (token.name !== "br") html += text;
    // A line break would end a table's row, and one at the end of a line needs no second.
    else html += inTableRow ? " " : markdown[position] === "\n" ? "  " : text;
  }
  addProse(markdown.length);
  return real.size > 0 || hasEntity ? htmlToMarkdown(html, { keepLines: true }) : source;
}
