import { isContent, type Word } from "./words.ts";

/** A word counts this much less for each word that parts it from the one in the middle. */
const DECAY = 0.75;
const OTHER_CLAUSE = 0.5;
/** Paraphrase moves words around, but less often from one side to the other. */
const OTHER_SIDE = 0.4;
const REACH = 10;

type Neighbours = Map<string, { before: number; after: number }>;

/** A word in its sentence. Two occurrences are alike when their words have the same neighbours. */
export interface Occurrence {
  word: Word;
  /** The whole sentence. */
  words: Word[];
  neighbours: Neighbours;
}

function neighboursOf(content: Word[], position: number, relative: Set<number>): Neighbours {
  const neighbours: Neighbours = new Map();
  for (const side of ["before", "after"] as const) {
    const step = side === "before" ? -1 : 1;
    let weight = 1;
    for (let i = position + step; content[i] && Math.abs(i - position) <= REACH; i += step) {
      const { key, clause } = content[i] as Word;
      const nearer = (content[i - step] as Word).clause;
      if (clause !== nearer && !relative.has(Math.max(clause, nearer))) weight *= OTHER_CLAUSE;
      const sides = neighbours.get(key) ?? { before: 0, after: 0 };
      neighbours.set(key, { ...sides, [side]: Math.max(sides[side], weight) });
      weight *= DECAY;
    }
  }
  return neighbours;
}

export function occurrencesOf(words: Word[]): Occurrence[] {
  const content = words.filter(isContent);
  // A clause that opens with "which" still speaks of the word before it.
  const relative = new Set(words.filter(({ written }) => written === "which").map(({ clause }) => clause));
  return content.map((word, i) => ({ word, words, neighbours: neighboursOf(content, i, relative) }));
}

/** About how many near neighbours two occurrences share, apart from the `ignored` keys. */
export function likeness(a: Occurrence, b: Occurrence, ignored: string[] = []): number {
  let sum = 0;
  for (const [key, one] of a.neighbours) {
    const other = b.neighbours.get(key);
    if (!other || ignored.includes(key)) continue;
    const sameSide = Math.sqrt(Math.max(one.before * other.before, one.after * other.after));
    const across = Math.sqrt(Math.max(one.before * other.after, one.after * other.before));
    sum += Math.max(sameSide, OTHER_SIDE * across);
  }
  return sum;
}
