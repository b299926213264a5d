import type { StateInline } from "markdown-it";

/** The longest stretch that is looked at for a closing star, which bounds the cost of each star. */
const REACH = 600;
const STARRED =
  /^(\*{1,3})(?=[\p{L}\p{N}`"'“‘[_@#$-]|(?<=\*\*)[(.+\\])((?:`[^`]+`|\*[^*`]+\*|[^*`])+?)(?<![\s\\(])\1(?![\p{L}\d*])/u;
const TYPE = String.raw`(?:\b(?:void|char|short|int|long|float|double|const|id|\w+_t|[A-Z]\w*[A-Z]\w*[a-z]\w*)|\w>)`;
const ENDS_IN_TYPE = new RegExp(`${TYPE}$`);

/** One star on each side of `a, int` or `p = q` is far more often a pointer than emphasis. */
function looksLikeCode(inside: string): boolean {
  const prose = inside.replace(/`[^`]+`/g, "");
  return /[;={}]|^[^(]*\)/.test(prose) || (/\s/.test(prose) && ENDS_IN_TYPE.test(prose.slice(-60)));
}

/**
 * Stands in for Markdown's emphasis, which would eat the stars and underscores of bare code. Underscores never
 * count, and stars only around whole words.
 */
export function carefulEmphasis(state: StateInline, silent: boolean): boolean {
  const { src, pos, posMax } = state;
  if (silent || src[pos] !== "*" || !/[\s(["“‘—*]/.test(src[pos - 1] ?? " ")) return false;
  if (state.pending.endsWith("*")) return false;
  const [whole, stars, inside] = STARRED.exec(src.slice(pos, Math.min(posMax, pos + REACH))) ?? [];
  if (!whole || !stars || !inside || (stars === "*" && looksLikeCode(inside))) return false;

  const tags = [stars.length !== 1 && "strong", stars.length !== 2 && "em"].filter((tag) => tag !== false);
  for (const tag of tags) state.push(`${tag}_open`, tag, 1);
  state.pos = pos + stars.length;
  state.posMax = state.pos + inside.length;
  state.md.inline.tokenize(state);
  for (const tag of tags.toReversed()) state.push(`${tag}_close`, tag, -1);
  state.pos = pos + whole.length;
  state.posMax = posMax;
  return true;
}
