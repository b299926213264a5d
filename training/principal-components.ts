import { mean } from "../core/maths.ts";
import { seededRandom } from "../core/random.ts";
import { dot, meanDirection, type Vector } from "../core/vectors.ts";

const ITERATIONS = 30;

/** The vectors, centred and projected on their first principal components, by power iteration. */
export function principalComponents(vectors: Vector[], count: number): Vector[] {
  const columns = Array.from(vectors[0] ?? [], (_, i) => vectors.map((vector) => vector[i] as number));
  const centre = columns.map(mean);
  const centred = columns.map((column, i) =>
    Float32Array.from(column, (value) => value - (centre[i] as number)),
  );
  const covariance = centred.map((one) => Float32Array.from(centred, (other) => dot(one, other)));
  const random = seededRandom(1);
  const axes: Vector[] = [];
  while (axes.length < count) {
    let axis: Vector = Float32Array.from(centre, () => random() - 0.5);
    for (let i = 0; i < ITERATIONS; i++) {
      axis = Float32Array.from(covariance, (row) => dot(row, axis));
      for (const earlier of axes) {
        const overlap = dot(earlier, axis);
        axis = axis.map((value, j) => value - overlap * (earlier[j] as number));
      }
      axis = meanDirection([axis]);
    }
    axes.push(axis);
  }
  return vectors.map((vector) => {
    const own = vector.map((value, i) => value - (centre[i] as number));
    return meanDirection([Float32Array.from(axes, (axis) => dot(axis, own))]);
  });
}
