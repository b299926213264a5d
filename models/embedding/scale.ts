import { QuothError } from "../../core/errors.ts";
import { mean } from "../../core/maths.ts";
import { dot, meanDirection, type Vector } from "../../core/vectors.ts";
import type { Role } from "../recipe.ts";
import written from "./probes.json" with { type: "json" };

/** The fast model's mean cosine of a probe's question to the nearest text of another probe. A test holds it to that. */
export const FAST_NEAREST_WRONG = 0.245;
/** The share of probes whose own text a model must put first. Chance gives one in 24. */
const LEAST_FOUND = 0.25;

/**
 * Puts a model's cosines where the fast model's lie, on which the set constants were chosen. Stored vectors stay as the
 * model made them, and are put on the scale when they are read.
 */
export interface Scale {
  /** What the vectors of all texts have in common. Without it, unrelated texts have a cosine near 0. */
  centres: Record<Role, Vector>;
  /**
   * A question's vector is stretched by this, so that a wrong text comes as near as with the fast model.
   * A model that is fooled more easily then counts for less, against shared words and in the verdict.
   */
  gain: number;
  /** The share of probes whose own text came first. */
  found: number;
}

export function centred(vector: Vector, centre: Vector): Vector {
  return meanDirection([vector.map((value, i) => value - (centre[i] as number))]);
}

function centreOf(vectors: Vector[]): Vector {
  return (vectors[0] as Vector).map((_, i) => mean(vectors.map((vector) => vector[i] as number)));
}

export async function measureScale(
  embed: (texts: string[], role: Role) => Promise<Vector[]>,
): Promise<Scale> {
  const texts = written.probes.flatMap(({ question, title, answer }) => [question, title, answer]);
  const [queries, passages] = [await embed(texts, "query"), await embed(texts, "passage")];
  const centres = { query: centreOf(queries), passage: centreOf(passages) };
  const targets = passages.map((vector) => centred(vector, centres.passage));
  const results = written.probes.map((_, probe) => {
    const question = centred(queries[3 * probe] as Vector, centres.query);
    const cosines = targets.map((target, i) => (i % 3 === 0 ? -1 : dot(question, target)));
    const own = cosines.splice(3 * probe, 3).slice(1);
    const wrong = Math.max(...cosines);
    return { wrong, isFound: Math.max(...own) > wrong };
  });
  const nearestWrong = mean(results.map(({ wrong }) => wrong));
  return {
    centres,
    gain: nearestWrong > 0 ? FAST_NEAREST_WRONG / nearestWrong : 1,
    found: mean(results.map(({ isFound }) => Number(isFound))),
  };
}

export function checkScale(scale: Scale, label: string): Scale {
  if (scale.found >= LEAST_FOUND) return scale;
  const { length } = written.probes;
  throw new QuothError(
    "bad_file",
    `The model ${label} cannot tell related texts from unrelated ones: it found the answer to ${Math.round(scale.found * length)} of ${length} easy English questions. Give --model one that was trained for sentence embeddings.`,
  );
}
