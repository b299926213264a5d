import { isContent, type Word } from "./words.ts";

/** A word counts this much less for each word that parts it from the one in the middle. */
const DECAY = 0.75;
const OTHER_CLAUSE = 0.5;
/** Paraphrase moves words around, but less often from one side to the other. */
const OTHER_SIDE = 0.4;
const REACH = 10;

type Company = Map<string, { before: number; after: number }>;

/** A word in its sentence. Two places are alike when their words keep the same company. */
export interface Place {
  word: Word;
  /** The whole sentence. */
  words: Word[];
  company: Company;
}

function companyOf(content: Word[], position: number, relative: Set<number>): Company {
  const company: Company = new Map();
  for (const side of ["before", "after"] as const) {
    const step = side === "before" ? -1 : 1;
    let weight = 1;
    for (let i = position + step; content[i] && Math.abs(i - position) <= REACH; i += step) {
      const { key, clause } = content[i] as Word;
      const nearer = (content[i - step] as Word).clause;
      if (clause !== nearer && !relative.has(Math.max(clause, nearer))) weight *= OTHER_CLAUSE;
      const sides = company.get(key) ?? { before: 0, after: 0 };
      company.set(key, { ...sides, [side]: Math.max(sides[side], weight) });
      weight *= DECAY;
    }
  }
  return company;
}

export function placesOf(words: Word[]): Place[] {
  const content = words.filter(isContent);
  // A clause that opens with "which" still speaks of the word before it.
  const relative = new Set(words.filter(({ written }) => written === "which").map(({ clause }) => clause));
  return content.map((word, i) => ({ word, words, company: companyOf(content, i, relative) }));
}

/** About how many near neighbours two places share, apart from the `ignored` keys. */
export function likeness(a: Place, b: Place, ignored: string[] = []): number {
  let sum = 0;
  for (const [key, one] of a.company) {
    const other = b.company.get(key);
    if (!other || ignored.includes(key)) continue;
    const sameSide = Math.sqrt(Math.max(one.before * other.before, one.after * other.after));
    const across = Math.sqrt(Math.max(one.before * other.after, one.after * other.before));
    sum += Math.max(sameSide, OTHER_SIDE * across);
  }
  return sum;
}
