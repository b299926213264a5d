import { excerpt } from "../../answer/generation/token-budget.ts";
import { DEFAULT_HITS } from "../../answer/limits.ts";
import type { Hit } from "../../search/hit.ts";

/** As JSON, so that the default number of hits stays under 8 kB. Fewer hits share the same room. */
const BYTES_A_HIT = 780;
const CUT_MARK = "\n\n[…]";
/** Bytes are turned into tokens by trial, from a guess that is too high for most text. */
const FIRST_TOKENS_A_BYTE = 0.4;
const SHRINK = 0.85;

const bytesOf = (value: unknown): number => Buffer.byteLength(JSON.stringify(value));

function within(text: string, bytes: number, query: string): string {
  if (bytesOf(text) <= bytes) return text;
  for (let tokens = bytes * FIRST_TOKENS_A_BYTE; tokens >= 1; tokens *= SHRINK) {
    const short = excerpt(text, { tokens, query, quotes: [] }) + CUT_MARK;
    if (bytesOf(short) <= bytes) return short.trimStart();
  }
  return CUT_MARK.trimStart();
}

/** The same hits, with each long post cut down to its parts nearest the query. Short posts leave their room to the rest. */
export function shortHits(hits: Hit[], query: string): Hit[] {
  const short = hits.map((hit) => ({ ...hit }));
  let room =
    BYTES_A_HIT * Math.max(hits.length, DEFAULT_HITS) - bytesOf(hits.map((hit) => ({ ...hit, text: "" })));
  for (const [i, hit] of short.toSorted((a, b) => a.text.length - b.text.length).entries()) {
    hit.text = within(hit.text, room / (hits.length - i), query);
    room -= bytesOf(hit.text);
  }
  return short;
}
