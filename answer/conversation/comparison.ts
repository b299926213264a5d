import type { RankedThread } from "../../search/ranker.ts";
import { subjectTerms } from "../../text/stop-words.ts";
import { type FindPart, idOf, lackedBy, type Part } from "./part.ts";
import phrasings from "./phrasings.json" with { type: "json" };

const LONGEST_COMPARISON = 240;
/** "How do I compare a string with a number?" asks how, and not for a comparison. */
const ASKS_HOW = /\bhow (?:to|(?:do|can|would|should) (?:i|you|we))\b|\bway to\b/i;

const ELLIPSIS = /^(?:doing (?:it|that|so) )?(in|on|at|by|with|for|from|to) (.+)/;

/** Each `{}` of a phrasing is a side. A side ends where its sentence does. */
const PATTERNS = phrasings.comparisons.map((phrasing) => {
  const words = phrasing.split(" ");
  const pattern = words.map((word, i) =>
    word !== "{}" ? `\\b${word}\\b\\.?` : i === words.length - 1 ? "([^?,]+)" : "([^?,:]+?(?:::[^?,:]+?)*)",
  );
  return new RegExp(pattern.join("[,:?]? "), "i");
});

export function sidesOf(message: string): string[] {
  if (message.length > LONGEST_COMPARISON || ASKS_HOW.test(message)) return [];
  const sides =
    PATTERNS.map((pattern) => pattern.exec(message))
      .find(Boolean)
      ?.slice(1) ?? [];
  const [left, right] = sides.map((side) => side.replace(/[.!]+$/, "").trim());
  if (!left || !right) return [];
  // In "sharing a list by mail vs by link", the second side leaves out what both have in common.
  const [, preposition, rest] = ELLIPSIS.exec(right) ?? [];
  const shared = preposition ? left.lastIndexOf(` ${preposition} `) : -1;
  return [left, shared < 0 ? right : `${left.slice(0, shared)} ${preposition} ${rest}`];
}

/** Each side searched by itself. Undefined if the message compares nothing, or a thread makes the comparison. */
export async function comparedParts(whole: Part, find: FindPart): Promise<Part[] | undefined> {
  const sides = sidesOf(whole.query.text);
  const [left = [], right = []] = sides.map((side) =>
    subjectTerms(side).filter(({ kind }) => kind !== "part"),
  );
  const distinct = [left, right].map((terms, i) =>
    terms.filter(({ text }) => !(i === 0 ? right : left).some((other) => other.text === text)),
  );
  if (distinct.some(({ length }) => length === 0)) return undefined;
  const hasBoth = (thread: RankedThread | undefined, where: "title" | "thread"): boolean =>
    thread !== undefined &&
    distinct.every(
      (terms) => lackedBy(thread, terms, where).length * 2 <= terms.length - Number(where === "thread"),
    );
  if (hasBoth(whole.best, "title")) return undefined;

  const parts: Part[] = [];
  for (const side of sides) parts.push(await find(side));
  const threads = new Set(parts.flatMap(({ best }) => idOf(best) ?? []));
  const hasOwnThreads =
    threads.size === 2 &&
    parts.every(
      ({ best }, i) => best && lackedBy(best, distinct[i] ?? [], "title").length < (distinct[i]?.length ?? 0),
    );
  if (
    whole.verdict === "sure" &&
    hasBoth(whole.best, "thread") &&
    !(hasOwnThreads && threads.has(idOf(whole.best) ?? ""))
  )
    return undefined;
  const isOneThread =
    threads.size === 1 && (parts.every(({ best }) => best) || hasBoth(whole.best, "thread"));
  return parts.every(({ verdict }) => verdict !== "sure") || isOneThread ? undefined : parts;
}
