import { type Store, type StoredThread, unfinishedHash } from "../store.ts";
import { tidying, type Writing } from "./drafts.ts";
import { entryId, type ThreadEntry, threadEntry } from "./entries.ts";
import { type Head, headOf } from "./heads.ts";
import { type Change, Overtaken } from "./remote-index.ts";

const MOST_ATTEMPTS = 8;

/**
 * Adds vectors to a live version, whose text stays as it is. Each write is a compare-and-set, so it cannot bring back
 * an entry that was deleted with its version.
 */
export function fillDocuments(writing: Writing): Pick<Store, "fillThreads" | "finishDocument"> {
  const { index, heads, schema } = writing;

  async function changesFor(threads: StoredThread[]): Promise<Change[]> {
    const documents = [...new Set(threads.map(({ document }) => document.id))];
    const found = await index.get<Head>(documents.map(headOf), {}, "write");
    const versions = new Map(documents.map((id, i) => [id, found[i]?._source.live?.version]));
    const placed = threads.flatMap((filled) => {
      const { document, position } = filled;
      const version = versions.get(document.id);
      return version ? [{ filled, slot: { document: document.id, version, position } }] : [];
    });
    const locators = placed.map(({ filled, slot }) => ({ id: entryId(slot), routing: filled.thread.id }));
    const entries = await index.get<Pick<ThreadEntry, "hash">>(locators, { _source: ["hash"] }, "write");
    return placed.flatMap(({ filled, slot }, i) => {
      const entry = entries[i];
      const isAsRead =
        entry?._routing === filled.thread.id && entry._source.hash === unfinishedHash(filled.hash);
      return isAsRead ? [{ ...threadEntry(slot, filled), replaces: entry }] : [];
    });
  }

  return {
    async fillThreads(threads) {
      for (let attempt = 1; ; attempt++) {
        const changes = await changesFor(threads);
        if (changes.length === 0) break;
        await schema.ensure({ dimensions: threads.flatMap(({ passages }) => passages)[0]?.vector.length });
        try {
          await index.write(changes);
          break;
        } catch (error) {
          if (!(error instanceof Overtaken) || attempt === MOST_ATTEMPTS) throw error;
        }
      }
      // Also with nothing to write: a writer that was killed may have done that, and not this.
      if (await schema.describe()) await index.refresh();
    },

    async finishDocument(document) {
      const [before, json] = [
        JSON.stringify(document),
        JSON.stringify({ ...document, unfinished: undefined }),
      ];
      const head = await heads.update(document.id, (now) =>
        // It is `json` already if the first attempt was stored, and its reply was lost.
        now.live && [before, json].includes(now.live.json)
          ? { ...now, live: { ...now.live, json, unfinished: undefined } }
          : undefined,
      );
      const live = head?.live;
      if (live) await tidying(writing, () => writing.pendingVectors.release(live));
      return live !== undefined;
    },
  };
}
