import { Parser } from "htmlparser2";
import { MAX_MARKUP_DEPTH } from "../files/limits.ts";
import { createMarkdownWriter } from "./markdown-writer.ts";

/** In a browser any heading's end tag ends any other. The parser would let the heading run to the end. */
export function matchHeadingTags(html: string): string {
  let level = "1";
  return html.replace(/<(\/?)h([1-6])\b/gi, (tag, slash: string, found: string) => {
    if (!slash) level = found;
    return slash ? `</h${level}` : tag;
  });
}

/** Undefined past the nesting limit, where the parser's cost would grow with the square of the depth. */
function convert(html: string, keepLines: boolean): string | undefined {
  const writer = createMarkdownWriter({ keepLines });
  const closers: ((() => void) | undefined)[] = [];
  let isTooDeep = false;
  const parser = new Parser({
    onopentag(name, attributes) {
      closers.push(writer.open(name, attributes));
      if (closers.length <= MAX_MARKUP_DEPTH) return;
      isTooDeep = true;
      parser.pause();
    },
    onclosetag: () => closers.pop()?.(),
    ontext: writer.text,
  });
  parser.end(matchHeadingTags(html));
  return isTooDeep ? undefined : writer.finish();
}

/** Never fails: HTML that is nested past the limit keeps its words and loses its markup. */
export function htmlToMarkdown(html: string, { keepLines = false } = {}): string {
  return (
    convert(html, keepLines) ?? convert(html.replace(/<[^<>]*>/g, " ").replaceAll("<", "&lt;"), keepLines)!
  );
}

/** For a title or a name that comes with `&amp;` and the like, but with no tags. */
export function decodeEntities(text: string): string {
  if (!text.includes("&")) return text;
  let decoded = "";
  new Parser({ ontext: (piece) => (decoded += piece) }).end(text.replaceAll("<", "&lt;"));
  return decoded;
}

/** Makes the links that start with one slash lead to the site that the HTML came from. */
export function withAbsoluteLinks(html: string, origin: string | undefined): string {
  if (!origin) return html;
  return html.replace(/(<(?:a|img)\s[^<>]*?\b(?:href|src)=")\/(?!\/)/g, (_, start) => `${start}${origin}/`);
}
