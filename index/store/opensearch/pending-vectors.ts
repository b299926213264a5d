import { type Vector, vectorFromBytes, vectorToBytes } from "../../../core/vectors.ts";
import type { Store } from "../store.ts";
import { pagesOf, type ThreadEntry, vectorsOf, WHOLE } from "./entries.ts";
import type { LiveVersion } from "./heads.ts";
import { type Found, PAGE, type RemoteIndex } from "./remote-index.ts";
import type { Schema } from "./schema.ts";

const THREADS_PER_SEARCH = 100;

type Keyed = Pick<ThreadEntry, "keys">;

export interface PendingVectors extends Pick<Store, "vectors" | "saveVectors"> {
  /** Deletes the vectors that this version's threads hold from now on. */
  release(live: LiveVersion): Promise<void>;
}

/** A vector lies in the pending index from when it is made until its document is finished, and then in its threads. */
export function createPendingVectors(parts: {
  index: RemoteIndex;
  pending: RemoteIndex;
  schema: Schema;
}): PendingVectors {
  const { index, pending, schema } = parts;

  async function findInThreads(keys: string[], found: Map<string, Vector>): Promise<void> {
    // Thousands of threads may share one passage, so each search asks only for what is still missing.
    for (const missing = new Set(keys); missing.size > 0;) {
      const query = { terms: { keys: [...missing] } };
      const search = {
        ...WHOLE,
        _source: ["keys"],
        query,
        size: THREADS_PER_SEARCH,
        track_total_hits: false,
      };
      const [{ hits }] = (await index.search([search])) as [Found<Keyed>];
      for (const entry of hits.hits) {
        vectorsOf(entry).forEach((vector, i) => {
          const key = entry._source.keys[i] as string;
          if (missing.delete(key)) found.set(key, vector);
        });
      }
      if (hits.hits.length < THREADS_PER_SEARCH) return;
    }
  }

  return {
    async vectors(keys) {
      const found = new Map<string, Vector>();
      for (let from = 0; from < keys.length; from += PAGE) {
        const page = keys.slice(from, from + PAGE);
        // In this order, a vector that moves meanwhile is not missed.
        for (const entry of await pending.get<{ vector: string }>(page.map((id) => ({ id })))) {
          if (entry) found.set(entry._id, vectorFromBytes(Buffer.from(entry._source.vector, "base64")));
        }
        const missing = page.filter((key) => !found.has(key));
        await findInThreads(missing, found);
      }
      return found;
    },

    async saveVectors(vectors) {
      await schema.ensure();
      await pending.write(
        [...vectors].map(([id, vector]) => ({
          id,
          source: { vector: vectorToBytes(vector).toString("base64") },
        })),
      );
    },

    async release({ version, entries }) {
      if (!(await schema.describe())) return;
      for (const page of pagesOf(version, 0, entries)) {
        const [{ hits }] = (await index.search([{ ...page, _source: ["keys"] }], { pace: "write" })) as [
          Found<Keyed>,
        ];
        await pending.write(hits.hits.flatMap((entry) => entry._source.keys).map((id) => ({ id })));
      }
    },
  };
}
