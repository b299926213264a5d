import { QuothError } from "../../core/errors.ts";
import { nameOf } from "./address.ts";
import { DAY, HOUR } from "./limits.ts";
import { createPatience, Paused } from "./pacer.ts";
import { cannotFetch } from "./replies.ts";
import type { Change, Memory, SourceContext } from "./source.ts";

/** A look at the top of the list ends after this many old, unchanged threads. Most services' first page has more. */
const OVERLAP = 25;
/** A source this small is listed whole on every run. */
const SMALL_SOURCE = 100;
const SWEEP_EVERY_MS = DAY;
/** On a busy site the count falls all the time. */
const RECOUNT_EVERY_MS = 6 * HOUR;

export interface Wanted<Data> {
  key: string;
  /** What the list said of it. Absent if this run's list did not have it. */
  data?: Data;
}

export interface Listed<Data, Cursor> extends Wanted<Data> {
  /** Its last activity. */
  time: number;
  version: string;
  /** Plain data from which the list can be taken up again, at this thread or a little before it. */
  cursor: Cursor;
}

/** A service that lists its threads by their last activity. */
export interface Feed<Data, Cursor> {
  hasKey: boolean;
  /** How many threads `fetch` takes at once. */
  batch: number;
  count(): Promise<number | undefined>;
  /** The latest first. It may end at `since`. */
  list(from: { cursor?: Cursor; since?: number }): AsyncIterable<Listed<Data, Cursor>>;
  /** One change for each. */
  fetch(wanted: Wanted<Data>[]): Promise<Change[]>;
}

type Sweep = NonNullable<Memory["sweep"]>;

/**
 * Keeps up with a feed. Most runs read only the top of its list. A sweep reads all of it, which is how removals
 * further down are found. A thread that the list leaves out is asked for, and only that answer can remove it.
 */
export async function* followFeed<Data, Cursor>(
  feed: Feed<Data, Cursor>,
  { address, http, memory, since, limit = Infinity, warn, onProgress }: SourceContext,
): AsyncGenerator<Change> {
  const { parts } = memory;
  const patiently = createPatience();
  const [listed, asked] = [new Set<string>(), new Set<string>()];
  const bounds = JSON.stringify([since, limit, feed.hasKey]);
  // To a guest, what the key could see looks as if it were gone.
  const isBlind = memory.hadKey && !feed.hasKey;
  if (isBlind)
    warn(`${nameOf(address)} was fetched with a key that is not set now, so nothing of it is removed.`);
  memory.hadKey ||= feed.hasKey;

  const count = await feed.count().catch((error: unknown) => {
    if (error instanceof QuothError && !(error instanceof Paused)) return undefined;
    throw error;
  });

  async function* fetchAll(wanted: Wanted<Data>[]): AsyncGenerator<Change> {
    if (wanted.length === 0) return;
    for (const { key } of wanted) asked.add(key);
    const changes = await patiently(() => feed.fetch(wanted));
    if (changes instanceof QuothError) return yield { key: wanted[0]!.key, fault: changes };
    for (const change of changes) {
      if ("isGone" in change) parts.delete(change.key);
      else if (!("fault" in change)) delete parts.get(change.key)!.isDue;
      yield change;
    }
  }

  function suspect(isMissing: (key: string, time: number, sweep?: number) => boolean): void {
    for (const [key, part] of isBlind ? [] : parts) {
      // Without its time, one that is still there is not asked for again before the next sweep.
      if (isMissing(key, part.time ?? 0, part.sweep)) Object.assign(part, { isDue: true, time: undefined });
    }
  }

  /** Reads the list and fetches what is new in it. Returns whether the list had anything. */
  async function* walk(sweep?: Sweep): AsyncGenerator<Change, boolean> {
    const { newest = 0 } = memory;
    const from = { cursor: sweep?.cursor as Cursor | undefined, since: sweep ? undefined : newest };
    const wanted: Wanted<Data>[] = [];
    const total = Math.min(limit, (sweep && count) || Infinity);
    let met = sweep ? [...parts.values()].filter((part) => part.sweep === sweep.number).length : 0;
    let [top, bottom, unchanged, isWhole] = [-1, Infinity, 0, true];

    for await (const { key, time, version, cursor, data } of feed.list(from)) {
      top = Math.max(top, time);
      const part = parts.get(key) ?? {};
      const isNew = sweep ? part.sweep !== sweep.number : !listed.has(key);
      isWhole = time >= (since ?? 0) && !(isNew && met >= limit);
      if (!isWhole) break;
      bottom = time;
      if (isNew) met++;
      listed.add(key);
      const hasChanged = part.version !== version;
      if (hasChanged && !wanted.some((one) => one.key === key)) wanted.push({ key, data });
      const isDue = hasChanged || part.isDue || undefined;
      parts.set(key, Object.assign(part, { time, version, sweep: memory.sweep?.number, isDue }));
      if (sweep && from.cursor === undefined) memory.newest = top;
      if (sweep) sweep.cursor = cursor;
      if (wanted.length >= feed.batch) yield* fetchAll(wanted.splice(0));
      if (sweep || hasChanged) onProgress(met - wanted.length, total < Infinity ? total : undefined);
      unchanged = hasChanged || time >= newest ? 0 : unchanged + 1;
      if (!sweep && unchanged >= OVERLAP) break;
    }
    yield* fetchAll(wanted);
    if (top < 0 && from.cursor === undefined) return false;

    if (sweep) {
      suspect((_key, time, last) => last !== sweep.number && (isWhole || time > bottom));
      Object.assign(sweep, { isOpen: false, cursor: undefined });
    } else {
      suspect((key, time) => !listed.has(key) && time > bottom);
      memory.newest = top;
    }
    return true;
  }

  function startSweep(): Sweep {
    memory.count = count;
    const number = (memory.sweep?.number ?? 0) + 1;
    return (memory.sweep = { number, startedAt: http.now(), isOpen: true, bounds });
  }

  const last = memory.sweep;
  const hasFallen =
    (count ?? Infinity) < (memory.count ?? 0) && http.now() - (memory.recountedAt ?? 0) > RECOUNT_EVERY_MS;
  let sweep: Sweep | undefined;
  if (last?.bounds !== bounds || (last.isOpen && last.cursor === undefined)) sweep = startSweep();
  else if (last.isOpen) sweep = (yield* walk()) ? last : startSweep();
  else if (hasFallen || parts.size <= SMALL_SOURCE || http.now() - last.startedAt > SWEEP_EVERY_MS) {
    if (hasFallen) memory.recountedAt = http.now();
    sweep = startSweep();
  } else if (!(yield* walk())) sweep = startSweep();
  if (count !== undefined) memory.count = Math.max(count, memory.count ?? 0);

  if (sweep && !(yield* walk(sweep))) {
    const isKept = [...parts.values()].some(({ isStored }) => isStored);
    throw cannotFetch(
      address,
      `it lists no threads. ${isKept ? "None was removed: if they are really gone, run quoth remove on the address." : "Check the address."}`,
    );
  }

  // What has failed before comes last, so that it never holds up the rest.
  const due = [...parts].filter(
    ([key, { isDue }]) => isDue && !asked.has(key) && (!isBlind || listed.has(key)),
  );
  for (let start = 0; start < due.length; start += feed.batch) {
    yield* fetchAll(due.slice(start, start + feed.batch).map(([key]) => ({ key })));
    onProgress(start, due.length);
  }
}
