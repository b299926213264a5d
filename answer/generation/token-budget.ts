import { termsOf } from "../../index/keywords/terms.ts";
import { splitBlocks } from "../../ingest/blocks.ts";
import { splitSentences } from "../../ingest/sentences.ts";
import { isStopWord } from "../../search/stop-words.ts";
import { fenced } from "../quoting/markers.ts";

/** Each model counts in its own way. English runs to about four bytes a token, and code to about three. */
const BYTES_A_TOKEN = 3;
/** What a fence and a blank line take. */
const FRAME_TOKENS = 8;

export function tokensIn(text: string): number {
  return Math.ceil(Buffer.byteLength(text) / BYTES_A_TOKEN);
}

/** The start of a text. It ends with a whole line, or else a whole word, if it has one. */
export function cutTo(text: string, tokens: number): string {
  if (tokensIn(text) <= tokens) return text;
  const room = new Uint8Array(Math.max(0, Math.floor(tokens)) * BYTES_A_TOKEN);
  const start = text.slice(0, new TextEncoder().encodeInto(text, room).read);
  const end = [start.lastIndexOf("\n"), start.lastIndexOf(" ")].find((index) => index > start.length / 2);
  return start.slice(0, end);
}

/** A post that fits is given whole. Of another, the quoted blocks and those nearest to the query, in their order. */
export function excerpt(
  markdown: string,
  wanted: { tokens: number; query: string; quotes: string[] },
): string {
  const { tokens, query, quotes } = wanted;
  if (tokensIn(markdown) <= tokens) return markdown;
  const asked = new Set(
    termsOf(query)
      .map(({ text }) => text)
      .filter((term) => !isStopWord(term)),
  );
  const most = tokens - FRAME_TOKENS;
  const parts = splitBlocks(markdown)
    .flatMap(({ kind, text, language }) => {
      if (kind === "code") return [fenced(cutTo(text, most / 2), language)];
      return tokensIn(text) <= most / 2
        ? [text]
        : splitSentences(text).map((sentence) => cutTo(sentence, most));
    })
    .map((text) => {
      const matches = new Set(
        termsOf(text)
          .map((term) => term.text)
          .filter((term) => asked.has(term)),
      ).size;
      return {
        text,
        worth:
          matches +
          (quotes.some((quote) => text.includes(quote) || quote.includes(text)) ? asked.size + 1 : 0),
      };
    });

  const kept = new Set<(typeof parts)[number]>();
  let room = tokens;
  for (const part of parts.toSorted((a, b) => b.worth - a.worth)) {
    const cost = tokensIn(`${part.text}\n\n`);
    if (cost > room) continue;
    kept.add(part);
    room -= cost;
  }
  return parts
    .filter((part) => kept.has(part))
    .map(({ text }) => text)
    .join("\n\n");
}
