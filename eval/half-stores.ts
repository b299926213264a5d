import { digest } from "../core/digest.ts";
import { holds, prefixOf } from "../text/prefixes.ts";
import type { Store, StoredThread } from "../index/store/store.ts";
import { allThreads } from "./stored-documents.ts";

/** By title, so that a thread's copies in other files go where it goes. */
export function halfOf({ title }: { title: string }): 0 | 1 {
  return (parseInt(digest(2, title), 16) % 2) as 0 | 1;
}

interface Statistics {
  threads: number;
  length: number;
  counts: Map<string, number>;
  /** The terms of each thread. */
  texts: string[];
}

function viewOf(store: Store, half: 0 | 1, { threads, length, counts, texts }: Statistics): Store {
  const isHere = ({ thread }: StoredThread): boolean => halfOf(thread) === half;
  const countOf = (term: string): number =>
    prefixOf(term) ? texts.filter((text) => holds(text, term)).length : (counts.get(term) ?? 0);
  return {
    ...store,
    async termStatistics(terms, correctable) {
      const whole = await store.termStatistics(terms, correctable);
      return {
        threads,
        meanLength: length / (threads || 1),
        counts: new Map(
          [...whole.counts.keys()]
            .map((term) => [term, countOf(term)] as const)
            .filter(([, count]) => count > 0),
        ),
        corrections: new Map([...whole.corrections].filter(([, meant]) => counts.has(meant))),
      };
    },
    candidates: async (query) =>
      (await store.candidates({ ...query, limit: query.limit * 2 })).filter(isHere),
  };
}

/**
 * Two views of a store, each searched as if it held only its half of the threads. A question on a thread of one half
 * is a near miss in the other.
 */
export async function halfStores(store: Store): Promise<[Store, Store]> {
  const empty = (): Statistics => ({ threads: 0, length: 0, counts: new Map(), texts: [] });
  const halves = [empty(), empty()] as const;
  for await (const { thread, terms } of allThreads(store)) {
    const [half, words] = [halves[halfOf(thread)], [terms.title, ...terms.posts].join(" ").split(" ")];
    half.threads++;
    half.texts.push(words.join(" "));
    half.length += words.length;
    for (const term of new Set(words)) half.counts.set(term, (half.counts.get(term) ?? 0) + 1);
  }
  return [viewOf(store, 0, halves[0]), viewOf(store, 1, halves[1])];
}
