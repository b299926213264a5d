import { sum } from "../../core/maths.ts";
import { dot } from "../../core/vectors.ts";
import { CODE_WINDOW, codeWindow, type CodeWindow, WHOLE_CODE } from "./code-window.ts";
import { isSentence } from "./units.ts";
import type { ValuedUnit } from "./valuation.ts";
import { EXCERPT, REPEAT_COSINE } from "./weights.ts";
import {
  continuesSentence,
  isFiller,
  leansBack,
  leansForward,
  opensWithPronoun,
  qualifies,
} from "./wording.ts";

const LIST_ITEMS = 4;
const MOST_CONTEXT = 8;
const SHORT_POST = 320;

export interface Room {
  sentences: number;
  characters: number;
}

export type ExcerptUnit = ValuedUnit & CodeWindow;

/** True of what the reader has been told already. */
type IsSpent = (unit: ValuedUnit) => boolean;

/** Long code is cut to its most telling part. */
export function toExcerpt(unit: ValuedUnit): ExcerptUnit {
  return isSentence(unit) ? unit : { ...unit, ...codeWindow(unit) };
}

export function sizeOf(units: ValuedUnit[]): Room {
  const characters = units.map((unit) =>
    isSentence(unit)
      ? unit.text.length + 2
      : (unit.text.length > WHOLE_CODE ? CODE_WINDOW + 40 : unit.text.length) + 16,
  );
  // A numbered list counts as one sentence, since half of a procedure is worse than a long answer.
  const sentences = new Set(units.filter(isSentence).map((unit) => unit.step?.list ?? unit));
  return { sentences: sentences.size, characters: sum(characters) };
}

/** The end of a sentence that has this code in its middle. Some people write no capitals, so its start must have one. */
function endAfterCode(units: ValuedUnit[], start: ValuedUnit, code: ValuedUnit): ValuedUnit[] {
  const end = units[code.index + 1];
  const runsOn = end && continuesSentence(end) && !continuesSentence(start);
  return runsOn && !isFiller(end) && !leansForward(end, units[end.index + 1]) ? [end] : [];
}

/** What a sentence that ends in a colon promises: the next unit, or the opening sentence of each item of a list. */
function promised(units: ValuedUnit[], unit: ValuedUnit): ValuedUnit[] {
  const next = units[unit.index + 1];
  if (!next || next.kind === "heading" || (isSentence(next) && isFiller(next))) return [];
  if (next.kind === "code") return [next, ...endAfterCode(units, unit, next)];
  if (next.kind !== "item" || unit.kind === "item") return [next];
  const end = units.findIndex((one) => one.index > unit.index && one.kind !== "item");
  const items = units.slice(next.index, end < 0 ? undefined : end);
  return items.filter((item, i) => item.block !== items[i - 1]?.block).slice(0, LIST_ITEMS);
}

/** The unit with all that it needs to be understood. Undefined if some of that cannot be quoted. */
function withContext(units: ValuedUnit[], start: ValuedUnit, isSpent: IsSpent): ValuedUnit[] | undefined {
  const group = new Set([start]);
  for (const unit of group) {
    if (group.size > MOST_CONTEXT) return undefined;
    const previous = units[unit.index - 1];
    if (!isSentence(unit)) {
      // Code comes with the sentence that introduces it.
      if (previous && isSentence(previous) && !isFiller(previous) && leansForward(previous, unit))
        group.add(previous);
      continue;
    }
    // What was just said need not be repeated, unless a pronoun stands for it.
    const needsPrevious =
      previous && previous.kind !== "heading" && (isSpent(previous) ? opensWithPronoun : leansBack)(unit);
    if (needsPrevious) {
      if (!isSentence(previous) || !isFiller(previous)) group.add(previous);
      else if (opensWithPronoun(unit) && previous.index > 0) return undefined;
    }
    if (leansForward(unit, units[unit.index + 1])) {
      const following = promised(units, unit);
      if (following.length === 0) return undefined;
      for (const one of following) group.add(one);
    }
  }
  return [...group];
}

/** The opening sentences of the steps that are missing from the numbered lists among the chosen. */
function stepsBeside(units: ValuedUnit[], chosen: Set<ValuedUnit>): ValuedUnit[] {
  const lists = new Set([...chosen].map(({ step }) => step?.list));
  const seen = new Set<ValuedUnit["step"]>();
  return units.filter(
    (unit) =>
      unit.step &&
      lists.has(unit.step.list) &&
      !seen.has(unit.step) &&
      seen.add(unit.step) &&
      !chosen.has(unit),
  );
}

export function repeats(unit: ValuedUnit, others: ValuedUnit[], cosine = REPEAT_COSINE): boolean {
  return others.some(
    (other) =>
      other.plain === unit.plain || (unit.vector && other.vector && dot(unit.vector, other.vector) > cosine),
  );
}

/** The code that the chosen sentences lead up to, or that holds a symbol which they lack. */
function codeFor(units: ValuedUnit[], chosen: Set<ValuedUnit>): ValuedUnit | undefined {
  const blocks = units.filter((unit) => (unit.kind === "code" || unit.kind === "table") && !chosen.has(unit));
  const said = new Set([...chosen].flatMap(({ terms }) => terms));
  const withSymbol = blocks.find(({ terms }) =>
    terms.some((term) => term.kind === "symbol" && !said.has(term)),
  );
  if (withSymbol || [...chosen].some(({ kind }) => kind === "code")) return withSymbol;
  const touches = (offset: number): ValuedUnit | undefined =>
    blocks.find(
      ({ index, text }) => text.length <= WHOLE_CODE && chosen.has(units[index + offset] as ValuedUnit),
    );
  return touches(-1) ?? touches(1) ?? (chosen.size < 2 ? blocks[0] : undefined);
}

/** A post this short has no padding to cut, and each cut would lose something. */
export function wholeIfShort(units: ValuedUnit[], room: Room): ExcerptUnit[] | undefined {
  const size = sizeOf(units);
  if (size.characters > SHORT_POST || size.sentences > room.sentences) return undefined;
  const kept = units
    .filter((unit) => !isSentence(unit) || !isFiller(unit))
    .flatMap((unit) => withContext(units, unit, () => false) ?? []);
  return kept.length > 0 ? [...new Set(kept)].sort((a, b) => a.index - b.index).map(toExcerpt) : undefined;
}

/**
 * Chooses what to quote from one post, and gives it in the post's order. It starts from the best sentence
 * and adds what is nearly as good. What is spent may serve only as context.
 */
export function excerptOf(units: ValuedUnit[], room: Room, isSpent: IsSpent): ExcerptUnit[] {
  const chosen = new Set<ValuedUnit>();
  const open = new Set(units.filter((unit) => unit.value !== undefined && !isSpent(unit)));
  let bestValue: number | undefined;

  function worth(unit: ValuedUnit): number {
    const beside = (offset: number): number => Number(chosen.has(units[unit.index + offset] as ValuedUnit));
    const apart = leansBack(unit) ? -EXCERPT.leansBack : 0;
    return (unit.value ?? 0) + (beside(-1) ? EXCERPT.follows : apart) + EXCERPT.precedes * beside(1);
  }

  function tryToAdd(group: ValuedUnit[] | undefined): boolean {
    const size = sizeOf([...new Set([...chosen, ...(group ?? [])])]);
    if (!group || size.sentences > room.sentences || size.characters > room.characters) return false;
    for (const unit of group) {
      chosen.add(unit);
      open.delete(unit);
    }
    return true;
  }

  while (open.size > 0) {
    const next = [...open].reduce((best, unit) => (worth(unit) > worth(best) ? unit : best));
    open.delete(next);
    const isEnough = sizeOf([...chosen]).sentences >= 2;
    if (isEnough && worth(next) < (bestValue ?? 0) * EXCERPT.worthAdding) break;
    if (repeats(next, [...chosen]) || !tryToAdd(withContext(units, next, isSpent))) continue;
    // The other steps, what limits a claim, and the point's own code get room before further sentences take it.
    for (const step of stepsBeside(units, chosen))
      if (!isSpent(step) && !tryToAdd(withContext(units, step, isSpent))) break;
    const after = units[next.index + 1];
    if (after && isSentence(after) && qualifies(after) && !isSpent(after))
      tryToAdd(withContext(units, after, isSpent));
    if (after?.kind === "code" && bestValue === undefined && after.text.length <= WHOLE_CODE)
      tryToAdd([after]);
    bestValue ??= next.value;
  }
  const code = codeFor(units, chosen);
  if (code && !isSpent(code) && !tryToAdd(withContext(units, code, isSpent))) tryToAdd([code]);

  return [...chosen].sort((a, b) => a.index - b.index).map(toExcerpt);
}
