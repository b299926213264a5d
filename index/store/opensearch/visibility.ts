import { QuothError } from "../../../core/errors.ts";
import type { StoredThread } from "../store.ts";
import { PLACE_ONLY, placeOf, type ThreadEntry, toStoredThread, WHOLE } from "./entries.ts";
import { type Head, headOf, hiddenVersions } from "./heads.ts";
import { type Entry, type Found, PAGE, type RemoteIndex } from "./remote-index.ts";

const MOST_ATTEMPTS = 8;

/** Finds the heads that have drafts or retired versions: a few for each writer that runs, or has crashed. */
export const UNSETTLED_HEADS = {
  query: { term: { unsettled: true } },
  size: PAGE,
  _source: ["document", "drafts", "retired"],
};

/** Keeps searches to the live versions. What it remembers is a hint: every result is checked against the heads. */
export interface Visibility {
  /** The versions that were last known not to be live. */
  hidden(): string[];
  /** Takes the result of `UNSETTLED_HEADS`, which rides along with another search. */
  learn(unsettled: Found): void;
  /** Two round trips, and two more whenever a document changed under them. */
  findThreads(searches: (hidden: string[]) => object[], preference?: string): Promise<StoredThread[]>;
}

export function changedMeanwhile(): QuothError {
  return new QuothError("unavailable", "A document changed while it was read. Try again.");
}

/** The threads outside these versions that pass the filters. */
export function visibleThreads(hidden: string[], ...filters: object[]): object {
  return {
    bool: {
      filter: filters.length > 0 ? filters : [{ term: { kind: "thread" } }],
      must_not: hidden.length > 0 ? [{ terms: { version: hidden } }] : [],
    },
  };
}

export function createVisibility(index: RemoteIndex): Visibility {
  /** From a hidden version to its document. */
  let known = new Map<string, string>();
  const hiddenBy = (heads: Head[]): [string, string][] =>
    heads.flatMap((head) =>
      hiddenVersions(head).map((version): [string, string] => [version, head.document]),
    );

  async function findThreads(
    searches: (hidden: string[]) => object[],
    preference?: string,
  ): Promise<StoredThread[]> {
    let hidden = known;
    /** Found, and not live. No head may know of them, if their writer outlived its lease. */
    const strays = new Map<string, string>();
    for (let attempt = 1; attempt <= MOST_ATTEMPTS; attempt++) {
      const bodies = searches([...hidden.keys()]).map((body) => ({ ...body, ...PLACE_ONLY }));
      const places = (await index.search(bodies, { preference })).flatMap(({ hits }) =>
        hits.hits.map(placeOf),
      );
      const hits = new Map(places.map((place) => [place.id, place]));

      const documents = new Set([...hidden.values(), ...[...hits.values()].map(({ document }) => document)]);
      const entries = await index.get([...hits.values(), ...[...documents].map(headOf)], WHOLE);
      const threads = entries.slice(0, hits.size) as (Entry<ThreadEntry> | undefined)[];
      const heads = entries.slice(hits.size).flatMap((entry) => (entry ? [entry._source as Head] : []));
      const live = new Map(heads.flatMap(({ live }) => (live ? [[live.version, live] as const] : [])));

      const unwanted = [...hits.values()].filter(({ version }) => !live.has(version));
      for (const { version, document } of unwanted) strays.set(version, document);
      // A document's first version may be passed over if it was committed after this call began.
      const missed = [...hidden.keys()].some((version) => {
        const committed = live.get(version);
        return committed && (attempt === 1 || committed.replaces);
      });
      known = hidden = new Map([...hiddenBy(heads), ...strays].filter(([version]) => !live.has(version)));
      if (missed || unwanted.length > 0 || threads.includes(undefined)) continue;
      return threads.flatMap((entry) => {
        const version = entry && live.get(entry._source.version);
        return version ? [toStoredThread(entry, version)] : [];
      });
    }
    throw changedMeanwhile();
  }

  return {
    hidden: () => [...known.keys()],
    learn({ hits }) {
      known = new Map(hiddenBy(hits.hits.map(({ _source }) => _source as Head)));
    },
    findThreads,
  };
}
