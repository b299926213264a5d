import { pagesOf } from "./entries.ts";
import type { Head, Heads } from "./heads.ts";
import type { Found, RemoteIndex } from "./remote-index.ts";
import { UNSETTLED_HEADS } from "./visibility.ts";

/** A draft whose writer has been silent this long is taken for crashed. It allows for clocks that differ. */
export const LEASE_MS = 15 * 60_000;

export interface Sweeping {
  index: RemoteIndex;
  heads: Heads;
}

function isAbandoned({ seen }: Head["drafts"][number]): boolean {
  return Date.now() - seen > LEASE_MS;
}

/** The head with this version retired, and every abandoned draft too. */
export function retiring(head: Head, version?: string): Head {
  const ended = head.drafts.filter((draft) => draft.version === version || isAbandoned(draft));
  return {
    ...head,
    drafts: head.drafts.filter((draft) => !ended.includes(draft)),
    retired: [
      ...new Set([...head.retired, ...ended.map((draft) => draft.version), ...(version ? [version] : [])]),
    ],
  };
}

async function deleteVersion(index: RemoteIndex, version: string): Promise<void> {
  const search = {
    query: { term: { version } },
    size: 0,
    aggs: { positions: { stats: { field: "position" } } },
  };
  type Positions = { positions: { count: number; min: number; max: number } };
  const [{ aggregations }] = (await index.search([search], { pace: "write" })) as [Found<unknown, Positions>];
  if (!aggregations?.positions.count) return;
  const { min, max } = aggregations.positions;
  for (const page of pagesOf(version, min, max + 1)) {
    const [{ hits }] = (await index.search([{ ...page, _source: false }], { pace: "write" })) as [Found];
    await index.write(hits.hits.map(({ _id, _routing }) => ({ id: _id, routing: _routing })));
  }
}

/**
 * Deletes a head's retired versions, and then forgets them. Pass only a head that `update` has returned: one that was
 * merely read may be a write that its node never passes on.
 */
export async function sweep({ index, heads }: Sweeping, head: Head | undefined): Promise<void> {
  if (!head?.retired.length) return;
  await index.refresh();
  for (const version of head.retired) await deleteVersion(index, version);
  await index.refresh();
  await heads.update(head.document, (now) => ({
    ...now,
    retired: now.retired.filter((version) => !head.retired.includes(version)),
  }));
}

/** Clears away what crashed writers left. */
export async function sweepAll(sweeping: Sweeping): Promise<void> {
  const unsettled = sweeping.index.scan<Head>({ ...UNSETTLED_HEADS, sort: ["document"] });
  for await (const { _source: head } of unsettled) {
    if (retiring(head).retired.length > 0)
      await sweep(sweeping, await sweeping.heads.update(head.document, retiring));
  }
}
