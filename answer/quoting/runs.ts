import { sum } from "../../core/maths.ts";
import { CODE_WINDOW, WHOLE_CODE } from "./code-window.ts";
import { edgesOf } from "./run-edges.ts";
import { isSentence, type Unit } from "./units.ts";

/** A few words that stop in mid-paragraph, such as "There is one downside.", more often announce the point than make it. */
const SCRAP = { characters: 45, cost: 0.3 };

/** Units of one post that follow each other with nothing left out. */
export interface Run<Quoted extends Unit> {
  units: Quoted[];
  /** The chance that it holds the point, less what its length and its edges cost the reader. */
  value: number;
}

export interface Room {
  characters: number;
  /** What each character costs. */
  cost: number;
}

/** Code is skimmed, not read, and long code is cut. */
function lengthOf(unit: Unit): number {
  return isSentence(unit)
    ? unit.plain.length + 1
    : (unit.text.length > WHOLE_CODE ? CODE_WINDOW : unit.text.length) * 0.6;
}

export function lengthOfRun(units: Unit[]): number {
  return sum(units.map(lengthOf));
}

/** The most valuable run of a post's units. `chanceOf` gives undefined for a unit that no run may hold. */
export function bestRun<Quoted extends Unit>(
  units: Quoted[],
  chanceOf: (unit: Quoted) => number | undefined,
  room: Room,
): Run<Quoted> | undefined {
  const edges = edgesOf(units);
  let best: { from: number; to: number; value: number } | undefined;
  edges.forEach(({ start }, from) => {
    let [chance, length] = [0, 0];
    for (let to = from; start < Infinity && to < units.length; to++) {
      const [unit, { end, isApart }] = [units[to] as Quoted, edges[to] as (typeof edges)[number]];
      const own = chanceOf(unit);
      length += lengthOf(unit);
      if (own === undefined || (to > from && (isApart || length > room.characters))) break;
      chance += own;
      const isScrap = length < SCRAP.characters && units[to + 1]?.block === unit.block;
      const value = chance - start - end - length * room.cost - (isScrap ? SCRAP.cost : 0);
      if (chance > 0 && value > (best?.value ?? -Infinity)) best = { from, to, value };
    }
  });
  return best && { units: units.slice(best.from, best.to + 1), value: best.value };
}
