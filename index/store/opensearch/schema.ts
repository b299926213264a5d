import type { ClusterSettings } from "./address.ts";
import type { Connection } from "./connection.ts";
import { badStore, MISSING_INDEX, notOpenSearch, PassingFailure } from "./failures.ts";

const KEYWORD = { type: "keyword" };
const LOOKED_UP = { type: "keyword", doc_values: false };
const SUMMED = { type: "long", index: false };

/** An index gets this field with its first unfinished document, so that one made without it needs no migration. */
const UNFINISHED_FIELD = { live: { properties: { unfinished: { type: "boolean" } } } };

export interface Layout {
  /** Tells the indices of one store apart. */
  role: string;
  /** Raised when an older Quoth could no longer read or write the index. */
  format: number;
  settings: object;
  mappings: object;
}

/** The store. An entry's `kind` is `head`, `thread`, `content`, or the kind of a record. */
export const STORE_LAYOUT: Layout = {
  role: "store",
  format: 3,
  settings: {
    "index.knn": true,
    "index.knn.derived_source.enabled": false,
    // Writers refresh when they commit. Left unset, an idle shard would make its next search wait.
    "index.refresh_interval": "30s",
    // With segment replication, a refresh does not reach the replicas.
    "index.replication.type": "DOCUMENT",
    "index.mapping.nested_objects.limit": 1_000_000,
  },
  mappings: {
    // The graph and the stored field hold these, and need no second copy as JSON.
    _source: { excludes: ["passages", "bytes"] },
    properties: {
      kind: LOOKED_UP,
      id: KEYWORD,
      document: KEYWORD,
      version: KEYWORD,
      position: { type: "integer" },
      bytes: { type: "binary", store: true },

      terms: { type: "text", analyzer: "whitespace", index_options: "freqs" },
      // Lucene refuses a term of more than 32,766 bytes.
      tags: { type: "keyword", ignore_above: 8000 },
      keys: LOOKED_UP,
      passages: { type: "nested" },

      unsettled: { type: "boolean" },
      live: {
        properties: { source: KEYWORD, model: KEYWORD, threads: SUMMED, answers: SUMMED, length: SUMMED },
      },
    },
  },
};

/** Vectors that wait for their document. They come and go by the million, which would churn the store's graph. */
export const PENDING_LAYOUT: Layout = {
  role: "pending vectors",
  format: 1,
  settings: { "index.refresh_interval": "30s", "index.replication.type": "DOCUMENT" },
  mappings: {},
};

/** A field has one width for good, and re-embedding may bring another. */
export function vectorField(dimensions: number): string {
  return `vector${dimensions}`;
}

interface Description {
  mappings?: {
    _meta?: { quoth?: { role: string; format: number } };
    properties?: Partial<Record<"passages" | "live", { properties?: Record<string, object> }>>;
  };
  settings?: { index?: { number_of_shards?: string; number_of_replicas?: string } };
}

export interface Schema {
  /** Undefined if there is no such index. Throws if it is not one that this Quoth can use. */
  describe(): Promise<Description | undefined>;
  /** Comes before every write, which would otherwise make a missing index with no mapping. */
  ensure(needs?: { dimensions?: number; unfinished?: boolean }): Promise<void>;
  /** Marks the index as migrated. */
  raiseFormat(): Promise<void>;
}

export function createSchema(
  connection: Connection,
  name: string,
  layout: Layout & Pick<ClusterSettings, "shards" | "replicas">,
): Schema {
  const { role, format, settings, mappings, shards = 1, replicas = 1 } = layout;
  const path = `/${name}`;
  const _meta = { quoth: { role, format } };

  async function describe(): Promise<Description | undefined> {
    // From the node's own state, which needs no cluster manager.
    const reply = await connection.persist("read", (send) =>
      send<object>({ method: "GET", path, query: { local: true }, expected: [MISSING_INDEX] }),
    );
    if (reply.error) return undefined;
    // Under an alias, the reply names the indices behind it.
    const [description, ...others] = Object.values(reply) as (Description | null)[];
    if (!description?.mappings) throw notOpenSearch();
    const made = description.mappings._meta?.quoth;
    if (made?.role !== role || others.length > 0) {
      throw badStore(
        `The OpenSearch index ${name} holds something other than Quoth's ${role}. Choose another name in --store.`,
      );
    }
    if (made.format > format) {
      throw badStore(
        `The OpenSearch index ${name} was made by a newer Quoth (format ${made.format}; this one reads up to ${format}). Upgrade Quoth, or choose another name in --store.`,
      );
    }
    return description;
  }

  const create = (): Promise<Description> =>
    connection.persist("write", async (send) => {
      const body = {
        settings: { ...settings, "index.number_of_shards": shards, "index.number_of_replicas": replicas },
        mappings: { ...mappings, dynamic: false, _meta },
      };
      await send({ method: "PUT", path, body, expected: ["resource_already_exists_exception"] });
      const description = await describe();
      if (description) return description;
      throw new PassingFailure("The new OpenSearch index has not reached every node. Try again.");
    });

  async function addToMapping(body: object): Promise<void> {
    await connection.persist("write", (send) => send({ method: "PUT", path: `${path}/_mapping`, body }));
  }

  return {
    describe,
    raiseFormat: () => addToMapping({ _meta }),
    async ensure({ dimensions, unfinished } = {}) {
      const mapped = ((await describe()) ?? (await create())).mappings?.properties;
      if (unfinished && !mapped?.live?.properties?.unfinished)
        await addToMapping({ properties: UNFINISHED_FIELD });
      if (!dimensions || mapped?.passages?.properties?.[vectorField(dimensions)]) return;
      const method = { name: "hnsw", engine: "lucene", space_type: "cosinesimil" };
      const field = { type: "knn_vector", dimension: dimensions, data_type: "byte", method };
      await addToMapping({
        properties: { passages: { type: "nested", properties: { [vectorField(dimensions)]: field } } },
      });
    },
  };
}
