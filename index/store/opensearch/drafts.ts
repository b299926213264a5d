import { randomBytes } from "node:crypto";
import { messageOf, QuothError } from "../../../core/errors.ts";
import { allTerms } from "../../thread-terms.ts";
import type { DocumentDraft, IndexedThread } from "../store.ts";
import { entriesOf } from "./documents.ts";
import { contentEntries, pagesOf, type ThreadEntry, threadEntry, toStoredThread } from "./entries.ts";
import type { Head, LiveVersion } from "./heads.ts";
import type { PendingVectors } from "./pending-vectors.ts";
import type { Schema } from "./schema.ts";
import { LEASE_MS, retiring, sweep, type Sweeping } from "./sweeping.ts";

const RENEWALS_PER_LEASE = 10;
const THREADS_PER_COPY = 500;

export interface Writing extends Sweeping {
  schema: Schema;
  pendingVectors: PendingVectors;
  warn(message: string): void;
}

function lostDraft(): QuothError {
  return new QuothError(
    "unavailable",
    "The new version of a document was overtaken, or cleared away as abandoned, before it was stored. Run this again.",
  );
}

/** For what follows a change that has been made, and that a failure does not undo. */
export async function tidying({ warn }: Pick<Writing, "warn">, work: () => Promise<void>): Promise<void> {
  await work().catch((error: unknown) =>
    warn(`Unused entries stay in the OpenSearch index for now. ${messageOf(error)}`),
  );
}

/** Writes a version beside the live one, and commits it by changing the head. Of two writers, the later commit wins. */
export function draftDocument(writing: Writing, documentId: string): DocumentDraft {
  const { index, heads, schema } = writing;
  const version = randomBytes(10).toString("hex");
  const place = { document: documentId, version };
  const isListed = ({ drafts }: Head): boolean => drafts.some((draft) => draft.version === version);
  const otherDrafts = ({ drafts }: Head): Head["drafts"] =>
    drafts.filter((draft) => draft.version !== version);
  const renewed = (head: Head): Head => ({
    ...head,
    drafts: [...otherDrafts(head), { version, seen: Date.now() }],
  });
  let [entries, length] = [0, 0];
  let mappedDimensions: number | undefined;
  let renewal: NodeJS.Timeout | undefined;
  let state: "new" | "open" | "ended" = "new";

  /** The head names the draft before it has an entry, so that nothing is left that no head knows of. */
  async function open(dimensions?: number): Promise<void> {
    if (state === "ended") throw lostDraft();
    if (state === "new" || (dimensions && dimensions !== mappedDimensions))
      await schema.ensure({ dimensions });
    mappedDimensions = dimensions ?? mappedDimensions;
    if (state === "open") return;
    state = "open";
    await heads.update(documentId, renewed);
    // If renewals keep failing, the commit says so.
    const renew = (): void =>
      void heads.update(documentId, (head) => (isListed(head) ? renewed(head) : undefined)).catch(() => {});
    renewal = setInterval(renew, LEASE_MS / RENEWALS_PER_LEASE).unref();
  }

  /** A node that dies with no replica, or a deleted index, takes acknowledged entries with it. */
  async function checkComplete(expected: number): Promise<void> {
    await index.refresh();
    const count = { query: { term: { version } }, size: 0, track_total_hits: true };
    const [found] = await index.search([count], { pace: "write" });
    if (found?.hits.total?.value !== expected) throw lostDraft();
  }

  return {
    async add(threads) {
      if (threads.length === 0) return;
      await open(threads.flatMap(({ passages }) => passages)[0]?.vector.length);
      const first = entries;
      entries += threads.length;
      for (const { terms } of threads) length += allTerms(terms).length;
      await index.write(threads.map((thread, i) => threadEntry({ ...place, position: first + i }, thread)));
    },

    // A live version never grows, so these threads are copied into one of their own.
    async commitSoFar(document) {
      await open();
      await checkComplete(entries);
      const copy = draftDocument(writing, documentId);
      try {
        for (const page of pagesOf(version, 0, entries, THREADS_PER_COPY)) {
          const threads: IndexedThread[] = [];
          for await (const entry of entriesOf<ThreadEntry>(index, [page]))
            threads.push(toStoredThread(entry, document));
          await copy.add(threads);
        }
        await copy.commit(document);
      } finally {
        await copy.discard().catch(() => {});
      }
    },

    async commit(document, content) {
      await open();
      if (document.unfinished) await schema.ensure({ unfinished: true });
      let parts = 0;
      for (const entry of content ? contentEntries(place, content) : []) {
        await index.write([entry]);
        parts++;
      }
      await checkComplete(entries + parts);

      const { source, model, threads, answers } = document;
      const live: LiveVersion = {
        ...{ version, source, model, threads, answers, entries, length },
        json: JSON.stringify(document),
        contentParts: content && parts,
        replaces: false,
        unfinished: document.unfinished && true,
      };
      const head = await heads.update(documentId, (now) => {
        // The first attempt was stored, and its reply was lost.
        if (now.live?.version === version) return now;
        if (!isListed(now)) throw lostDraft();
        const replaces = now.live !== undefined;
        return retiring({ ...now, live: { ...live, replaces }, drafts: otherDrafts(now) }, now.live?.version);
      });
      state = "ended";
      clearInterval(renewal);
      await tidying(writing, async () => {
        if (!live.unfinished) await writing.pendingVectors.release(live);
        await sweep(writing, head);
      });
    },

    async discard() {
      const wasOpen = state === "open";
      state = "ended";
      clearInterval(renewal);
      // This read fails soon if the cluster is down, and with a deleted index there is nothing to free.
      if (!wasOpen || !(await schema.describe())) return;
      // A commit that seemed to fail may have been stored.
      const head = await heads.update(documentId, (now) =>
        now.live?.version === version ? undefined : retiring(now, version),
      );
      await sweep(writing, head);
    },
  };
}

export async function removeDocument(writing: Writing, documentId: string): Promise<boolean> {
  if (!(await writing.heads.read(documentId))?.live) return false;
  const head = await writing.heads.update(documentId, (now) =>
    retiring({ ...now, live: undefined }, now.live?.version),
  );
  await tidying(writing, () => sweep(writing, head));
  return true;
}
