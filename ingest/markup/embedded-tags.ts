import { fencedRanges, type Range } from "../../text/fences.ts";

/** A stretch of Markdown that is code, a comment, or what looks like an HTML tag. */
export interface Token extends Range {
  kind: "code" | "comment" | "open" | "close" | "element";
  /** A tag's name in lower case. */
  name: string;
}

const SIGN =
  /\\[\\`]|\\<(?!\/)|`+|<!--|<(\/?)([a-z][a-z\d]{0,9})(?:\s[^<>]*|\/)?>|(?<=^\n?|\n\n)(?: {4}|\t)/gi;
const CONTAINERS = /^(ul|ol|dl|blockquote|table)$/;

/** Finds what closes a sign. It remembers each result, so that many unclosed signs cost one scan in all. */
function createFinder(text: string): (pattern: string, from: number) => Range | undefined {
  const found = new Map<string, Range | undefined>();
  return (pattern, from) => {
    const known = found.get(pattern);
    if (found.has(pattern) && (!known || known.start >= from)) return known;
    const search = new RegExp(pattern, "gi");
    search.lastIndex = from;
    const match = search.exec(text);
    found.set(pattern, match ? { start: match.index, end: search.lastIndex } : undefined);
    return found.get(pattern);
  };
}

/** For each run of backticks, where the next run of the same length ends. */
function backtickPartners(text: string): Map<number, number> {
  const partners = new Map<number, number>();
  const lastOfLength = new Map<number, number>();
  for (const { 0: run, index } of text.matchAll(/`+/g)) {
    const earlier = lastOfLength.get(run.length);
    if (earlier !== undefined) partners.set(earlier, index + run.length);
    lastOfLength.set(run.length, index);
  }
  return partners;
}

/** The code, comments and tags of a Markdown text, in order. Nothing inside code is a tag. */
export function scanMarkdown(text: string): Token[] {
  const tokens: Token[] = [];
  const fences = fencedRanges(text).reverse();
  const partners = backtickPartners(text);
  const find = createFinder(text);
  const sign = new RegExp(SIGN);
  let openContainers = 0;

  function tokenAt(match: RegExpExecArray): Token | undefined {
    const { 0: found, 1: slash, index: start } = match;
    const name = match[2]?.toLowerCase() ?? "";
    const upTo = (kind: Token["kind"], end?: number): Token | undefined =>
      end === undefined ? undefined : { kind, name, start, end };
    const fence = fences.at(-1);
    if (found[0] === "\\") return undefined;
    if (found === "<!--") {
      const end = find("-->", start)?.end;
      return end && end <= (fence?.start ?? end) ? upTo("comment", end) : undefined;
    }
    if (found[0] === "`") {
      const end = partners.get(start);
      const limit = Math.min(find("\\n[ \\t]*\\n", start)?.start ?? text.length, fence?.start ?? text.length);
      return end && end <= limit ? upTo("code", end) : undefined;
    }
    // Indentation marks code, except where it only lays out nested HTML.
    if (!name) {
      const end = Math.min(
        find("\\n(?! {4}|\\t|\\n)", start)?.start ?? text.length,
        fence?.start ?? text.length,
      );
      return openContainers > 0 ? undefined : upTo("code", end);
    }
    if (CONTAINERS.test(name)) openContainers = Math.max(0, openContainers + (slash ? -1 : 1));
    const isCode = !slash && (name === "pre" || name === "code");
    const end = isCode ? find(`</${name}>`, start)?.end : undefined;
    const isMention = end && (find(`<${name}[ >]`, start + 1)?.start ?? end) < end;
    if (end && !isMention && end <= (fence?.start ?? end)) return upTo("element", end);
    return upTo(slash ? "close" : "open", start + found.length);
  }

  for (let match = sign.exec(text); match; match = sign.exec(text)) {
    const fence = fences.at(-1);
    const token: Token | undefined =
      fence && fence.start < sign.lastIndex ? { kind: "code", name: "", ...fences.pop()! } : tokenAt(match);
    if (!token) continue;
    tokens.push(token);
    sign.lastIndex = Math.max(token.end, token.start + 1);
  }
  return [...tokens, ...fences.reverse().map((fence): Token => ({ kind: "code", name: "", ...fence }))];
}
