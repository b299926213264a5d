import { allTerms, renewedTerms } from "../../thread-terms.ts";
import type { Writing } from "./drafts.ts";
import { termsOfEntry, type ThreadEntry, threadEntry, toStoredThread, WHOLE } from "./entries.ts";
import type { Head, LiveVersion } from "./heads.ts";
import { type Locator, Overtaken } from "./remote-index.ts";
import { LIVE_HEADS } from "./searches.ts";

const THREADS_PER_WRITE = 100;
const MOST_ATTEMPTS = 8;

type Migrating = Pick<Writing, "index" | "heads" | "schema">;

/** Each write is a compare-and-set, so it cannot undo another writer's, or bring back a deleted entry. */
async function renewEntries({ index }: Migrating, live: LiveVersion, locators: Locator[]): Promise<void> {
  for (let attempt = 1; ; attempt++) {
    const changes = (await index.get<ThreadEntry>(locators, WHOLE, "write")).flatMap((entry) => {
      const terms = entry && renewedTerms(entry._source.json, termsOfEntry(entry._source));
      if (!terms) return [];
      const { document, version, position } = entry._source;
      const change = threadEntry({ document, version, position }, { ...toStoredThread(entry, live), terms });
      return { ...change, replaces: entry };
    });
    try {
      return await index.write(changes);
    } catch (error) {
      if (!(error instanceof Overtaken) || attempt === MOST_ATTEMPTS) throw error;
    }
  }
}

async function renewDocument(migrating: Migrating, document: string, live: LiveVersion): Promise<void> {
  const { index, heads } = migrating;
  const { version } = live;
  const query = { bool: { filter: [{ term: { version } }, { term: { kind: "thread" } }] } };
  const entries = index.scan<Pick<ThreadEntry, "json" | "terms">>({
    query,
    sort: ["position"],
    _source: ["json", "terms"],
  });
  const outdated: Locator[] = [];
  let length = 0;
  for await (const { _id: id, _routing: routing, _source } of entries) {
    const stored = termsOfEntry(_source);
    const renewed = renewedTerms(_source.json, stored);
    length += allTerms(renewed ?? stored).length;
    if (renewed && outdated.push({ id, routing }) === THREADS_PER_WRITE)
      await renewEntries(migrating, live, outdated.splice(0));
  }
  await renewEntries(migrating, live, outdated);
  if (length === live.length) return;
  await heads.update(document, (now) =>
    now.live?.version === version ? { ...now, live: { ...now.live, length } } : undefined,
  );
}

async function renewTerms(migrating: Migrating): Promise<void> {
  const { index } = migrating;
  await index.refresh();
  const heads = index.scan<Required<Head>>({
    query: LIVE_HEADS,
    sort: ["document"],
    _source: ["document", "live"],
  });
  for await (const { _source } of heads) await renewDocument(migrating, _source.document, _source.live);
  await index.refresh();
}

/**
 * Takes an index to today's format, which has new terms. Every step can be done twice, and the format is raised last,
 * so the next process finishes what a killed one began.
 */
export async function migrate(migrating: Migrating): Promise<void> {
  await renewTerms(migrating);
  await migrating.schema.raiseFormat();
}
