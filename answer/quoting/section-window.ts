import { sum } from "../../core/maths.ts";
import { shownText } from "./render.ts";
import { isSentence, type Unit } from "./units.ts";
import { leansForward, opensWithPronoun } from "./wording.ts";

/** A procedure is quoted to its last step, unless it is longer than this. */
const LONGEST_PROCEDURE = 3000;
const LONGEST_LABEL = 60;

export const shownLength = (units: Unit[]): number => sum(units.map((unit) => shownText(unit).length + 2));

/** It announces what follows, or is the name above a description. */
function leadsIn(unit: Unit, next: Unit | undefined): boolean {
  const isLabel =
    unit.kind !== "item" && unit.plain.length <= LONGEST_LABEL && !/[.!?。]\W*$/.test(unit.plain);
  return isSentence(unit) && next !== undefined && (leansForward(unit, next) || isLabel);
}

/** What is read together: a sentence with what it leads into or what leans on it, and all the steps of a procedure. */
function passagesOf(units: Unit[], room: number): Unit[][] {
  const passages: Unit[][] = [];
  let [procedure, length]: [Unit["step"], number] = [undefined, 0];
  for (const [i, unit] of units.entries()) {
    const previous = units[i - 1];
    const isInProcedure =
      procedure !== undefined &&
      (!procedure.isLast || unit.step === procedure || unit.kind === "code" || unit.depth);
    const leans = previous && (leadsIn(previous, unit) || (isSentence(unit) && opensWithPronoun(unit)));
    length += shownLength([unit]);
    if (isInProcedure ? length <= LONGEST_PROCEDURE : leans && length <= room) passages.at(-1)!.push(unit);
    else [length] = [shownLength([unit]), passages.push([unit])];
    if (unit.step && (!isInProcedure || unit.step.list === procedure?.list)) procedure = unit.step;
    else if (!isInProcedure) procedure = undefined;
  }
  return passages;
}

/** The unbroken stretch of a section that is likeliest to hold the point. It passes its room only to finish a procedure. */
export function windowOf<Quoted extends Unit>(
  units: Quoted[],
  chanceOf: (unit: Quoted) => number,
  room: number,
): Quoted[] {
  const passages = (passagesOf(units, room) as Quoted[][]).map((own) => ({
    own,
    length: shownLength(own),
    chance: sum(own.map(chanceOf)),
  }));
  let best = { from: 0, to: 0, chance: -1 };
  for (let from = 0; from < passages.length; from++) {
    let [to, length, chance] = [from, 0, 0];
    for (; to < passages.length && (to === from || length + passages[to]!.length <= room); to++) {
      length += passages[to]!.length;
      chance += passages[to]!.chance;
    }
    const next = passages[to];
    if (next?.own.some(({ step }) => step) && length <= room / 2)
      [to, chance] = [to + 1, chance + next.chance];
    if (chance > best.chance) best = { from, to, chance };
  }
  const taken = passages.slice(best.from, best.to).flatMap(({ own }) => own);
  // What it leads into did not fit.
  return taken.length > 1 && leadsIn(taken.at(-1)!, passages[best.to]?.own[0]) ? taken.slice(0, -1) : taken;
}
