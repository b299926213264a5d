import { dot, type Vector } from "../../../core/vectors.ts";

type HnswLibrary = typeof import("hnswlib-node");

const LINKS = 16;
const BUILD_BREADTH = 100;
const SEARCH_BREADTH = 200;

/** Vectors by label, for nearest-neighbour search. */
export interface VectorGraph {
  readonly dimensions: number;
  /** How many vectors it holds, the removed ones that still take room included. */
  slots(): number;
  add(label: number, vector: Vector): void;
  remove(label: number): void;
  /** Labels, nearest first. */
  nearest(vector: Vector, count: number, allowed?: Set<number>): number[];
  save?(path: string): void;
}

/** Undefined where the optional package could not be compiled. */
export async function loadHnswLibrary(): Promise<HnswLibrary | undefined> {
  try {
    // It is CommonJS, with no named exports under plain Node.
    return (await import("hnswlib-node")).default;
  } catch {
    return undefined;
  }
}

export function createHnswGraph(
  library: HnswLibrary,
  dimensions: number,
  from: { file: string } | { capacity: number },
): VectorGraph {
  const index = new library.HierarchicalNSW("ip", dimensions);
  if ("file" in from) index.readIndexSync(from.file);
  else index.initIndex(Math.max(from.capacity, 1), LINKS, BUILD_BREADTH);
  // The file does not hold this setting, and the library's own is 10.
  index.setEf(SEARCH_BREADTH);
  return {
    dimensions,
    slots: () => index.getCurrentCount(),
    add(label, vector) {
      const capacity = index.getMaxElements();
      if (index.getCurrentCount() >= capacity) index.resizeIndex(Math.ceil(capacity * 1.25) + 256);
      index.addPoint(Array.from(vector), label);
    },
    remove: (label) => index.markDelete(label),
    nearest(vector, count, allowed) {
      const wanted = Math.min(count, index.getCurrentCount());
      if (wanted === 0) return [];
      return index.searchKnn(Array.from(vector), wanted, allowed && ((label) => allowed.has(label)))
        .neighbors;
    },
    save: (path) => index.writeIndexSync(path),
  };
}

export function nearestExactly(vectors: Iterable<[number, Vector]>, query: Vector, count: number): number[] {
  let best: { label: number; cosine: number }[] = [];
  let floor = -Infinity;
  const keepBest = (): void => void (best = best.sort((a, b) => b.cosine - a.cosine).slice(0, count));
  for (const [label, vector] of vectors) {
    const cosine = dot(query, vector);
    if (cosine <= floor || best.push({ label, cosine }) < count * 2) continue;
    keepBest();
    floor = best.at(-1)?.cosine ?? floor;
  }
  keepBest();
  return best.map(({ label }) => label);
}

export function createExactGraph(dimensions: number): VectorGraph {
  const vectors = new Map<number, Vector>();
  return {
    dimensions,
    slots: () => vectors.size,
    add: (label, vector) => void vectors.set(label, vector),
    remove: (label) => void vectors.delete(label),
    nearest: (vector, count, allowed) =>
      nearestExactly(allowed ? [...vectors].filter(([label]) => allowed.has(label)) : vectors, vector, count),
  };
}
