import { splitBlocks, withoutLinkTargets } from "./blocks.ts";
import { splitSentences } from "./sentences.ts";

/** A tokenizer takes an overlong word for one unknown token, so tokens alone do not bound a passage. */
const MAX_CHARACTERS = 4000;

/** The first lines of a code block are read like a sentence, and their punctuation may be the point. The rest is its listing. */
const SNIPPET_LINES = 3;

/** Counts a text's tokens, leaving out those that the model puts around it. */
export type TokenCounter = (text: string) => number;

export interface PostPassage {
  text: string;
  /** What the model reads of it. */
  gist: string;
}

interface Piece {
  text: string;
  tokens: number;
  isListing: boolean;
}

function halves(text: string): string[] {
  let middle = text.length >> 1;
  const space = text.lastIndexOf(" ", middle);
  if (space > middle / 2) middle = space;
  else if (/[\udc00-\udfff]/.test(text.charAt(middle))) middle++;
  return [text.slice(0, middle), text.slice(middle)];
}

function fit(text: string, countTokens: TokenCounter, room: number): Omit<Piece, "isListing">[] {
  const tokens = text.length > MAX_CHARACTERS ? Infinity : countTokens(text);
  return tokens <= room
    ? [{ text, tokens: Math.max(tokens, (text.length * room) / MAX_CHARACTERS) }]
    : halves(text).flatMap((half) => fit(half, countTokens, room));
}

/** Fills passages evenly, since a last passage of a few words would match anything that holds them. */
function pack(pieces: Piece[], room: number): Piece[][] {
  let left = pieces.reduce((sum, piece) => sum + piece.tokens, 0);
  const passages: Piece[][] = [];
  let used = Infinity;
  let target = 0;
  for (const piece of pieces) {
    if (used + piece.tokens > room || used >= target) {
      passages.push([]);
      target = left > room ? left / Math.ceil(left / room) : Infinity;
      used = 0;
    }
    passages.at(-1)?.push(piece);
    used += piece.tokens;
    left -= piece.tokens;
  }
  return passages;
}

/**
 * Half the tokens of programmers' threads are code, and most of those are punctuation and repeated names, which
 * say nothing of the subject. So the model gets each word of a listing once.
 */
function gistOf(pieces: Piece[]): string {
  const seen = new Set<string>();
  const isNew = (word: string): boolean => !seen.has(word) && Boolean(seen.add(word));
  return pieces
    .map(({ text, isListing }) =>
      isListing ? (text.match(/[\p{L}\p{M}\p{N}]+/gu) ?? []).filter(isNew).join(" ") : text,
    )
    .filter(Boolean)
    .join("\n");
}

/** All the words of one post, cut between sentences or lines of code. */
export function splitPassages(markdown: string, countTokens: TokenCounter, most: number): PostPassage[] {
  // The model puts a token at each end.
  const room = most - 2;
  const pieces = splitBlocks(markdown).flatMap(({ kind, text }) => {
    const units =
      kind === "code" || kind === "table" ? text.split("\n") : splitSentences(withoutLinkTargets(text));
    return units
      .map((unit) => unit.trim())
      .filter(Boolean)
      .flatMap((unit, line) =>
        fit(unit, countTokens, room).map((piece) => ({
          ...piece,
          isListing: kind === "code" && line >= SNIPPET_LINES,
        })),
      );
  });
  return pack(pieces, room).map((own) => {
    const text = own.map((piece) => piece.text).join("\n");
    return { text, gist: gistOf(own) || text };
  });
}
