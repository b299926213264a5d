/** The constant of Cormack, Clarke and Büttcher, which LangChain's `EnsembleRetriever` also uses. */
const DAMPING = 60;

/** Reciprocal rank fusion. */
export function fuse<Item>(rankings: Item[][]): Item[] {
  const scores = new Map<Item, number>();
  for (const ranking of rankings) {
    ranking.forEach((item, i) => scores.set(item, (scores.get(item) ?? 0) + 1 / (DAMPING + i + 1)));
  }
  return [...scores].sort(([, a], [, b]) => b - a).map(([item]) => item);
}
