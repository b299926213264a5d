import { digest } from "../../../core/digest.ts";
import { messageOf } from "../../../core/errors.ts";
import type { Store } from "../store.ts";
import { type ClusterSettings, parseAddress } from "./address.ts";
import { connect } from "./connection.ts";
import { readDocuments } from "./documents.ts";
import { draftDocument, removeDocument, tidying } from "./drafts.ts";
import { fillDocuments } from "./filling.ts";
import { createHeads } from "./heads.ts";
import { migrate } from "./migration.ts";
import { createPendingVectors } from "./pending-vectors.ts";
import { type Found, PAGE, remoteIndex } from "./remote-index.ts";
import { createSchema, PENDING_LAYOUT, STORE_LAYOUT } from "./schema.ts";
import {
  commonestCompletion,
  COMPLETING_THREADS,
  type Buckets,
  candidateSearches,
  termStatistics,
} from "./searches.ts";
import { sweepAll } from "./sweeping.ts";
import { createVisibility, UNSETTLED_HEADS, visibleThreads } from "./visibility.ts";

/** Opens the store in this index. The first write makes the index, if there is none. */
export async function openOpenSearchStore(
  options: ClusterSettings & { warn(message: string): void },
): Promise<Store> {
  const { shards, replicas, warn } = options;
  const address = parseAddress(options);
  const [name, pendingName] = [address.index, `${address.index}.pending`];
  const connection = connect(address);
  const index = remoteIndex(connection, name);
  const schema = createSchema(connection, name, { ...STORE_LAYOUT, shards, replicas });
  const heads = createHeads(connection, name, index);
  const visibility = createVisibility(index);
  const pendingVectors = createPendingVectors({
    index,
    pending: remoteIndex(connection, pendingName),
    schema: createSchema(connection, pendingName, { ...PENDING_LAYOUT, shards, replicas }),
  });
  const writing = { index, heads, schema, pendingVectors, warn };
  const learnHidden = async (): Promise<void> =>
    visibility.learn((await index.search([UNSETTLED_HEADS]))[0] as Found);

  try {
    const description = await schema.describe();
    const made = description?.settings?.index;
    for (const [what, asked] of [["shards", shards] as const, ["replicas", replicas] as const]) {
      const actual = made?.[`number_of_${what}`];
      if (actual && asked !== undefined && Number(actual) !== asked)
        warn(`--store-${what} applies only to a new index. This one keeps its ${actual}.`);
    }
    // The old terms still find most things, so a user who may only read is not locked out.
    const format = description?.mappings?._meta?.quoth?.format ?? STORE_LAYOUT.format;
    if (format < STORE_LAYOUT.format) {
      await migrate(writing).catch((error: unknown) =>
        warn(
          `The OpenSearch index is not yet upgraded${format < 2 ? ", and may miss words that are not English" : ""}. ${messageOf(error)}`,
        ),
      );
    }
    if (made) await learnHidden();
  } catch (error) {
    await connection.close();
    throw error;
  }

  return {
    ...readDocuments({ index, heads }),
    ...fillDocuments(writing),
    draftDocument: async (id) => draftDocument(writing, id),
    removeDocument: (id) => removeDocument(writing, id),

    async threads(ids) {
      const unique = [...new Set(ids)];
      const pages = Array.from({ length: Math.ceil(unique.length / PAGE) }, (_, i) =>
        unique.slice(i * PAGE, (i + 1) * PAGE),
      );
      if (pages.length === 0) return [];
      return visibility.findThreads((hidden) =>
        pages.map((id) => ({
          query: visibleThreads(hidden, { term: { kind: "thread" } }, { terms: { id } }),
          size: id.length,
        })),
      );
    },
    async tags(limit) {
      if (limit === 0) return [];
      await learnHidden();
      const tags = { terms: { field: "tags", size: limit, shard_size: limit + PAGE } };
      const search = { query: visibleThreads(visibility.hidden()), size: 0, aggs: { tags } };
      const [{ aggregations }] = (await index.search([search])) as [Found<unknown, { tags: Buckets }>];
      return aggregations?.tags.buckets.map(({ key, doc_count }) => ({ tag: key, threads: doc_count })) ?? [];
    },

    vectors: pendingVectors.vectors,
    saveVectors: pendingVectors.saveVectors,

    termStatistics: (terms, correctable) => termStatistics({ index, visibility }, terms, correctable),
    async completion(prefix) {
      const search = (hidden: string[]): object[] => [
        { query: visibleThreads(hidden, { prefix: { terms: prefix } }), size: COMPLETING_THREADS },
      ];
      return commonestCompletion(await visibility.findThreads(search, digest(8, prefix)), prefix);
    },
    // Each copy of a shard has a graph of its own, so every server sends one query to the same copies.
    candidates: (query) =>
      visibility.findThreads((hidden) => candidateSearches(query, hidden), digest(8, query.terms)),

    async records(kind) {
      const records: { id: string }[] = [];
      const search = { query: { term: { kind } }, sort: ["id"], _source: ["json"] };
      for await (const { _source } of index.scan<{ json: string }>(search))
        records.push(JSON.parse(_source.json) as { id: string });
      return records;
    },
    async putRecord(kind, record) {
      await schema.ensure();
      const source = { kind, id: record.id, json: JSON.stringify(record) };
      await index.write([{ id: `${kind}:${record.id}`, source }]);
      await index.refresh();
    },
    async removeRecord(kind, id) {
      if (!(await schema.describe())) return;
      await index.write([{ id: `${kind}:${id}` }]);
      await index.refresh();
    },

    prepare: () => tidying(writing, () => sweepAll(writing)),
    close: () => connection.close(),
  };
}
