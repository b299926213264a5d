import type { TokenCounter } from "../models/embedding/embedder.ts";
import { PASSAGE_TOKENS } from "../models/recipe.ts";
import { splitBlocks, withoutLinkTargets } from "./blocks.ts";
import { splitSentences } from "./sentences.ts";

/** A tokenizer takes an overlong word for one unknown token, so tokens alone do not bound a passage. */
const MAX_CHARACTERS = 4000;

interface Piece {
  text: string;
  tokens: number;
}

function halves(text: string): string[] {
  let middle = text.length >> 1;
  const space = text.lastIndexOf(" ", middle);
  if (space > middle / 2) middle = space;
  else if (/[\udc00-\udfff]/.test(text.charAt(middle))) middle++;
  return [text.slice(0, middle), text.slice(middle)];
}

function fit(text: string, countTokens: TokenCounter, room: number, pieces: Piece[]): void {
  const tokens = text.length > MAX_CHARACTERS ? Infinity : countTokens(text);
  if (tokens <= room) pieces.push({ text, tokens: Math.max(tokens, (text.length * room) / MAX_CHARACTERS) });
  else for (const half of halves(text)) fit(half, countTokens, room, pieces);
}

/** Fills passages evenly, since a last passage of a few words would match anything that holds them. */
function pack(pieces: Piece[], room: number): string[] {
  let left = pieces.reduce((sum, piece) => sum + piece.tokens, 0);
  const passages: string[][] = [];
  let used = Infinity;
  let target = 0;
  for (const piece of pieces) {
    if (used + piece.tokens > room || used >= target) {
      passages.push([]);
      target = left > room ? left / Math.ceil(left / room) : Infinity;
      used = 0;
    }
    passages.at(-1)?.push(piece.text);
    used += piece.tokens;
    left -= piece.tokens;
  }
  return passages.map((texts) => texts.join("\n"));
}

/** The texts to embed for one post: all of its words, cut between sentences or lines of code. */
export function splitPassages(markdown: string, countTokens: TokenCounter, most = PASSAGE_TOKENS): string[] {
  // The model puts a token at each end.
  const room = most - 2;
  const pieces: Piece[] = [];
  for (const { kind, text } of splitBlocks(markdown)) {
    const units =
      kind === "code" || kind === "table" ? text.split("\n") : splitSentences(withoutLinkTargets(text));
    for (const unit of units) if (unit.trim()) fit(unit.trim(), countTokens, room, pieces);
  }
  return pack(pieces, room);
}
