import { isSentence, type Unit } from "./units.ts";
import {
  continuesSentence,
  isFiller,
  leansBack,
  leansForward,
  opensWithPronoun,
  qualifies,
} from "./wording.ts";

/** What it means for a reader if a run of units starts or ends at this one. */
export interface Edges {
  /** From 0 where the run reads as a whole, to Infinity where it may not start or end. */
  start: number;
  end: number;
  /** No run goes on from the unit before into this one. */
  isApart: boolean;
}

/** Costs are in the unit of a run's value: the chance that it holds the point. */
const COSTS = {
  connective: 0.12,
  midParagraph: 0.02,
  codeLeftOut: 0.25,
  stepsLeftOut: 0.6,
  itemsLeftOut: 0.2,
  qualified: 0.15,
};

/** Its words are no answer: a heading, thanks or a pointer to the rest of the page. */
function isSkipped(unit: Unit): boolean {
  return (
    unit.kind === "unparsed" || unit.kind === "heading" || (isSentence(unit) && !unit.step && isFiller(unit))
  );
}

function openBrackets({ text }: Unit): number {
  const prose = text.replace(/`[^`]*`|[:;]-?[()]|^\w\)/g, "");
  return prose.split(/[([{]/).length - prose.split(/[)\]}]/).length;
}

function startCost(unit: Unit, previous: Unit | undefined): number {
  if (isSkipped(unit)) return Infinity;
  if (!previous) return 0;
  const isAfterText = !isSkipped(previous);
  if (!isSentence(unit))
    return isAfterText && isSentence(previous) && leansForward(previous, unit)
      ? Infinity
      : COSTS.midParagraph;
  if (unit.step && (unit.step.number > 1 || previous.step === unit.step)) return Infinity;
  if (opensWithPronoun(unit) && (isAfterText || previous.index > 0)) return Infinity;
  if (!isAfterText) return 0;
  const isMidParagraph = previous.block === unit.block;
  if (isMidParagraph ? openBrackets(previous) > 0 : continuesSentence(unit) && !isSentence(previous))
    return Infinity;
  if (unit.kind === "item") return COSTS.itemsLeftOut;
  if (leansBack(unit) || leansForward(previous, unit)) return COSTS.connective;
  return isMidParagraph ? COSTS.midParagraph : 0;
}

function endCost(unit: Unit, next: Unit | undefined, stepsFollow: boolean): number {
  if (isSkipped(unit) || (isSentence(unit) && (leansForward(unit, next) || /[([{][\s*_]*$/.test(unit.plain))))
    return Infinity;
  if (!next || isSkipped(next)) return 0;
  if (stepsFollow) return COSTS.stepsLeftOut;
  if (!isSentence(next)) return isSentence(unit) ? COSTS.codeLeftOut : COSTS.midParagraph;
  if (next.block === unit.block && openBrackets(unit) > 0) return Infinity;
  if (!isSentence(unit) && continuesSentence(next)) return COSTS.codeLeftOut;
  if (unit.listGoesOn) return COSTS.itemsLeftOut;
  if (qualifies(next)) return COSTS.qualified;
  return next.block === unit.block ? COSTS.midParagraph : 0;
}

export function edgesOf(units: Unit[]): Edges[] {
  let step: Unit["step"];
  return units.map((unit, i) => {
    const [previous, next] = [units[i - 1], units[i + 1]];
    step = unit.step ?? step;
    const isApart = unit.mayStartPost || isSkipped(unit) || (previous !== undefined && isSkipped(previous));
    return {
      start: startCost(unit, unit.mayStartPost && !opensWithPronoun(unit) ? undefined : previous),
      end: endCost(unit, next?.mayStartPost ? undefined : next, step !== undefined && !step.isLast),
      isApart,
    };
  });
}
