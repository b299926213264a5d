import { fencedRanges } from "../../text/fences.ts";

/** A code span, whose brackets are never markers. */
export const CODE_SPAN = /(?<!`)(?<ticks>`{1,8})(?!`).{1,2000}?(?<!`)\k<ticks>(?!`)/gs;

const NUMBER = String.raw`(?:\^|(?:source|doc(?:ument)?)s?:? ?#?)?\d{1,9}`;
const NUMBERS = String.raw`${NUMBER}(?: ?(?:[,;–-]|and) ?${NUMBER}){0,20}`;
/** The ways in which models write a marker: `[1]`, `[1, 2]`, `[^1]`, `[Source 1]`, `【1】`, `(source 1)`, `[1](url)`. */
export const MODEL_MARKER = new RegExp(
  String.raw`\\?\[{1,2} ?${NUMBERS} ?\\?\]{1,2}(?:\((?:https?:|#)[^\s)]{0,2000}\))?|【${NUMBERS}[^】]{0,30}】|\((?=source)${NUMBERS}\)`,
  "gi",
);

const OWN_MARKER = new RegExp(String.raw`${CODE_SPAN.source}|\[(?<n>\d{1,9})\](?!\()`, "gs");

/** Replaces the markers of one of Quoth's own answers. */
export function replaceMarkers(answer: string, replace: (n: number) => string): string {
  let replaced = "";
  let from = 0;
  for (const { start, end } of [...fencedRanges(answer), { start: answer.length, end: answer.length }]) {
    replaced += answer
      .slice(from, start)
      .split("\n\n")
      .map((paragraph) =>
        paragraph.replace(OWN_MARKER, (match, _ticks, n?: string) => (n ? replace(Number(n)) : match)),
      )
      .join("\n\n");
    replaced += answer.slice(start, end);
    from = end;
  }
  return replaced;
}
