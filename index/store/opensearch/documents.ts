import type { Store, StoredDocument } from "../store.ts";
import { bytesOf, pagesOf, type ThreadEntry, toStoredThread, WHOLE } from "./entries.ts";
import type { Heads, LiveVersion } from "./heads.ts";
import type { Entry, Found, RemoteIndex } from "./remote-index.ts";
import { type Buckets, LIVE_HEADS, type Sums, sumsOf } from "./searches.ts";
import { changedMeanwhile } from "./visibility.ts";

const THREADS_PER_PAGE = 100;
const MOST_MODELS = 100;

type DocumentReading = Pick<Store, "totals" | "backlog" | "documents" | "document" | "content" | "threadsOf">;

function parsed({ json }: Pick<LiveVersion, "json">): StoredDocument {
  return JSON.parse(json) as StoredDocument;
}

/** An entry that is missing was deleted with its version. */
export async function* entriesOf<Source>(
  index: RemoteIndex,
  pages: Iterable<{ size: number }>,
): AsyncIterable<Entry<Source>> {
  for (const page of pages) {
    const [{ hits }] = (await index.search([{ ...page, ...WHOLE }])) as [Found<Source>];
    if (hits.hits.length < page.size) throw changedMeanwhile();
    yield* hits.hits;
  }
}

/** The reads that start from a document's head. */
export function readDocuments({ index, heads }: { index: RemoteIndex; heads: Heads }): DocumentReading {
  const liveVersion = async (id: string): Promise<LiveVersion | undefined> => (await heads.read(id))?.live;

  return {
    async totals() {
      const models = {
        terms: { field: "live.model", size: MOST_MODELS, order: [{ threads: "desc" }, { _key: "asc" }] },
        aggs: sumsOf("threads"),
      };
      const aggs = { ...sumsOf("threads", "answers"), models };
      const search = { query: LIVE_HEADS, size: 0, track_total_hits: true, aggs };
      const [{ hits, aggregations }] = (await index.search([search], { pace: "health" })) as [
        Found<unknown, Sums<"threads" | "answers"> & { models: Buckets }>,
      ];
      return {
        documents: hits.total?.value ?? 0,
        threads: aggregations?.threads.value ?? 0,
        answers: aggregations?.answers.value ?? 0,
        models: aggregations?.models.buckets.map(({ key }) => key) ?? [],
      };
    },

    async backlog() {
      const search = {
        query: { term: { "live.unfinished": true } },
        size: 0,
        track_total_hits: true,
        aggs: sumsOf("length"),
      };
      const [{ hits, aggregations }] = (await index.search([search])) as [Found<unknown, Sums<"length">>];
      return { documents: hits.total?.value ?? 0, terms: aggregations?.length.value ?? 0 };
    },

    async documents({ offset, limit } = { offset: 0, limit: Infinity }) {
      const search = { query: LIVE_HEADS, sort: ["live.source", "document"], _source: ["live.json"] };
      const documents: StoredDocument[] = [];
      let passed = 0;
      for await (const { _source } of index.scan<{ live: Pick<LiveVersion, "json"> }>(search)) {
        if (documents.length >= limit) break;
        if (passed++ >= offset) documents.push(parsed(_source.live));
      }
      return documents;
    },

    async document(id) {
      const live = await liveVersion(id);
      return live && parsed(live);
    },

    async content(id) {
      const live = await liveVersion(id);
      if (live?.contentParts === undefined) return undefined;
      const parts: Buffer[] = [];
      for await (const entry of entriesOf(index, pagesOf(live.version, -live.contentParts, 0, 1)))
        parts.push(bytesOf(entry));
      return Buffer.concat(parts.reverse());
    },

    async *threadsOf(id) {
      const live = await liveVersion(id);
      if (!live) return;
      for await (const entry of entriesOf<ThreadEntry>(
        index,
        pagesOf(live.version, 0, live.entries, THREADS_PER_PAGE),
      ))
        yield toStoredThread(entry, live);
    },
  };
}
