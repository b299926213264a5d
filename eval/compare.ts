import { z } from "zod";
import { QuothError } from "../core/errors.ts";
import { mean } from "../core/maths.ts";
import type { Change, EvalResults } from "./results.ts";
import { pairedDifference, pairsOf } from "./scoring/bootstrap.ts";
import { FAULT_FIGURES, QUALITY_FIGURES, rounded, type Scores } from "./scoring/figures.ts";
import { readJson } from "./sets/input-files.ts";

/** A fall that many questions agree on still has to be worth a failed build. */
const LEAST_SURE_FALL = 0.005;
/** A fall this large needs no interval, which on a few questions would hide it. */
const LARGE_FALL = 0.05;
/** An 8-bit model's vectors differ a little between CPUs, which can turn a close question or two. */
const DRIFTING_QUESTIONS = 2;

/** Also drops whatever is no figure of quality. */
const scoresSchema: z.ZodType<Scores> = z.object(
  Object.fromEntries(QUALITY_FIGURES.map((figure) => [figure, z.number().transform(rounded).optional()])),
);

const referenceSchema = z.object({
  systems: z.object({ quoth: scoresSchema }),
  questions: z.array(z.object({ id: z.string(), question: z.string(), scores: scoresSchema })).default([]),
});

/** The part of earlier results that a comparison reads. */
export type Reference = z.infer<typeof referenceSchema>;

export function readReference(path: string): Promise<Reference> {
  return readJson(path, referenceSchema);
}

export function toReference(results: EvalResults): Reference {
  return referenceSchema.parse(results);
}

/** How each figure moved. Where questions were added or removed, only those in both runs count. */
export function compareWith(old: Reference, results: EvalResults): Change[] {
  const keyOf = ({ id, question }: { id: string; question: string }): string =>
    JSON.stringify([id, question]);
  const earlier = new Map(old.questions.map((one) => [keyOf(one), one.scores]));
  const paired = toReference(results).questions.flatMap((one): [Scores, Scores][] => {
    const before = earlier.get(keyOf(one));
    return before ? [[one.scores, before]] : [];
  });
  const { quoth } = results.systems;
  const isSameSet =
    earlier.size === 0 || (paired.length === earlier.size && paired.length === quoth.questions);

  const changes = QUALITY_FIGURES.flatMap((figure): Change[] => {
    const pairs = pairsOf(paired, figure);
    const [now, before, count] = isSameSet
      ? [quoth[figure], old.systems.quoth[figure], quoth.counts[figure]]
      : [mean(pairs.map(([value]) => value)), mean(pairs.map(([, value]) => value)), pairs.length];
    if (now === undefined || before === undefined || !count) return [];
    const { low, high } = pairedDifference(pairs) ?? {};
    const isFault = FAULT_FIGURES.includes(figure);
    const fall = isFault ? now - before : before - now;
    const isSure = (isFault ? (low ?? 0) > 0 : (high ?? 0) < 0) && fall > LEAST_SURE_FALL;
    // Rounded figures can make a fall of exactly so many questions look a little larger.
    const isLarge = fall > Math.max(LARGE_FALL, DRIFTING_QUESTIONS / count) + 1e-3;
    return [{ figure, before: rounded(before), now: rounded(now), low, high, regressed: isSure || isLarge }];
  });
  if (changes.length > 0) return changes;
  throw new QuothError(
    "bad_file",
    "The earlier results share no scored question with this run. Give --compare the results of the same set.",
  );
}
