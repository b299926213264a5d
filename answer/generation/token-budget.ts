import { sum } from "../../core/maths.ts";
import { termsOf } from "../../text/terms.ts";
import { splitBlocks } from "../../text/blocks.ts";
import { splitSentences } from "../../text/sentences.ts";
import { isStopWord } from "../../text/stop-words.ts";
import { fenced } from "../quoting/markers.ts";

/**
 * Each model counts in its own way, so these are the tokens that each kind of character takes in a tokenizer that is
 * bad at it. They were chosen from SmolLM2's and GPT-4's counts. docs/written-answers.md has the errors.
 */
const TOKENS_FOR: [RegExp, number][] = [
  // The start of a word; of any other run of letters, as in camelCase or base64; and each letter that makes it long.
  [/(?<= )[A-Z]?[a-z]/g, 1],
  [/(?<![ A-Za-z])[A-Z]?[a-z]|(?<=[A-Za-z])[A-Z][a-z]|(?<![A-Z])[A-Z](?![a-z])/g, 1.5],
  [/(?<=[A-Za-z][a-z]{5})[a-z]|(?<=[A-Z]{3})[A-Z]/g, 0.35],
  [/\d/g, 1.15],
  [/[^A-Za-z\d \x80-\uffff]| (?=[\d\s])/g, 0.75],
  // Symbols in code often share a token. A mark after a word has its own.
  [/(?<=[a-z])[.,](?=\s)/g, 0.25],
  // An accent shows a language whose other words are cut into small pieces too.
  [/[\x80-\u024f]/g, 7],
  [/[\u0250-\u07ff]/g, 0.9],
  [/[\u0800-\ud7ff\ue000-\uffff]/g, 2],
  [/[\ud800-\udbff]/g, 3.3],
];
/** No text runs to more characters a token by the table above. */
const MOST_CHARACTERS_A_TOKEN = 10;
/** What a fence and a blank line take. */
const FRAME_TOKENS = 8;

export function tokensIn(text: string): number {
  return Math.ceil(sum(TOKENS_FOR.map(([kind, tokens]) => tokens * (text.match(kind)?.length ?? 0))));
}

/** The start of a text. It ends with a whole line, or else a whole word, if it has one. */
export function cutTo(text: string, tokens: number): string {
  if (tokensIn(text) <= tokens) return text;
  let [fits, tooLong] = [0, Math.min(text.length, Math.ceil(tokens) * MOST_CHARACTERS_A_TOKEN)];
  while (tooLong - fits > 1) {
    const length = (fits + tooLong) >> 1;
    if (tokensIn(text.slice(0, length)) <= tokens) fits = length;
    else tooLong = length;
  }
  const start = text.slice(0, fits).replace(/\p{Surrogate}$/u, "");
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
