import { QuothError } from "../../../core/errors.ts";
import type { Connection, Pace } from "./connection.ts";
import { type Cause, incomplete, MISSING_INDEX, PassingFailure, refusal } from "./failures.ts";

/** Far below the 10,000 results that one search may reach. */
export const PAGE = 1000;
const BULK_CHARACTERS = 5_000_000;

/** What OpenSearch calls a document. That word is taken here. */
export interface Entry<Source> {
  _id: string;
  _routing?: string;
  _source: Source;
  _seq_no?: number;
  _primary_term?: number;
  fields?: Record<string, string[] | undefined>;
  sort?: unknown[];
}

export interface Found<Source = unknown, Aggregations = unknown> {
  hits: { total?: { value: number; relation: "eq" | "gte" }; hits: Entry<Source>[] };
  aggregations?: Aggregations;
  suggest?: Record<string, { options: { text: string; freq: number }[] }[]>;
}

export interface Locator {
  id: string;
  /** What chooses its shard, if not the id. */
  routing?: string;
}

/** Without a source, the entry is deleted. */
export interface Change extends Locator {
  source?: object;
  /** The entry as it was read. If it is another by now, the write fails with `Overtaken`. */
  replaces?: Pick<Entry<unknown>, "_seq_no" | "_primary_term">;
}

export class Overtaken extends QuothError {
  constructor() {
    super("unavailable", "Other processes keep changing this document. Try again.");
  }
}

interface Outcome {
  status?: number;
  error?: Cause;
  timed_out?: boolean;
  _shards?: { total: number; successful: number; failed: number };
}

/** One index, whose every reply is checked to be whole. A missing index reads as an empty one. */
export interface RemoteIndex {
  /** One round trip. Searches with the same `preference` go to the same copy of each shard. */
  search(bodies: object[], options?: { pace?: Pace; preference?: string }): Promise<Found[]>;
  /** Every result, however many. `sort` must tell any two entries apart. */
  scan<Source>(body: { query: object; sort: string[]; _source: unknown }): AsyncIterable<Entry<Source>>;
  /** One round trip, which sees every acknowledged write. `options` say which fields are wanted. */
  get<Source>(wanted: Locator[], options?: object, pace?: Pace): Promise<(Entry<Source> | undefined)[]>;
  write(changes: Change[]): Promise<void>;
  /** Makes all that was written visible to searches. */
  refresh(): Promise<void>;
}

function checkSearch(reply: Found & Outcome): Found {
  if (reply.error?.type === MISSING_INDEX) return { hits: { hits: [] } };
  if (reply.error) throw refusal(reply.status ?? 500, reply.error);
  // A shard with no live copy is not counted as failed, only as not successful.
  const { _shards: shards } = reply;
  if (!shards || shards.failed > 0 || shards.successful < shards.total || reply.timed_out) throw incomplete();
  return reply;
}

function* inBulks(changes: Change[]): Iterable<string[]> {
  let [bulk, size]: [string[], number] = [[], 0];
  for (const { id, routing, source, replaces } of changes) {
    const target = {
      _id: id,
      routing,
      if_seq_no: replaces?._seq_no,
      if_primary_term: replaces?._primary_term,
    };
    const action = JSON.stringify({ [source ? "index" : "delete"]: target });
    const item = source ? `${action}\n${JSON.stringify(source)}` : action;
    if (bulk.length > 0 && size + item.length > BULK_CHARACTERS) {
      yield bulk;
      [bulk, size] = [[], 0];
    }
    bulk.push(item);
    size += item.length;
  }
  if (bulk.length > 0) yield bulk;
}

export function remoteIndex(connection: Connection, name: string): RemoteIndex {
  const search: RemoteIndex["search"] = (bodies, { pace = "read", preference } = {}) =>
    connection.persist(pace, async (send) => {
      const header = JSON.stringify({ preference, allow_partial_search_results: false });
      const lines = bodies.flatMap((body) => [header, JSON.stringify(body)]);
      const { responses } = await send<{ responses?: Found[] }>({
        method: "POST",
        path: `/${name}/_msearch`,
        lines,
      });
      if (responses?.length !== bodies.length) throw incomplete();
      return responses.map(checkSearch);
    });

  /** Only the items that failed are sent again. */
  function writeBulk(items: string[]): Promise<void> {
    let lines = items;
    return connection.persist("write", async (send) => {
      const reply = await send<{ items?: Record<string, Outcome>[] }>({
        method: "POST",
        path: `/${name}/_bulk`,
        lines,
      });
      if (reply.items?.length !== lines.length) throw incomplete();
      const failures = reply.items.map(({ index, delete: deletion }) => {
        const { error, status = 500 } = index ?? deletion ?? { error: {} };
        if (status === 409) return new Overtaken();
        return error && deletion?.error?.type !== MISSING_INDEX ? refusal(status, error) : undefined;
      });
      lines = lines.filter((_, i) => failures[i]);
      const worst = failures.find((one) => one && !(one instanceof PassingFailure)) ?? failures.find(Boolean);
      if (worst) throw worst;
    });
  }

  return {
    search,
    async *scan<Source>(body: object) {
      for (let after: unknown[] | undefined; ;) {
        const [page] = await search([{ ...body, size: PAGE, search_after: after, track_total_hits: false }]);
        const { hits } = (page as Found<Source>).hits;
        yield* hits;
        if (hits.length < PAGE) return;
        after = hits.at(-1)?.sort;
      }
    },
    async get<Source>(wanted: Locator[], options = {}, pace: Pace = "read") {
      if (wanted.length === 0) return [];
      return connection.persist(pace, async (send) => {
        const { docs } = await send<{ docs?: (Entry<Source> & Outcome & { found?: boolean })[] }>({
          method: "POST",
          path: `/${name}/_mget`,
          body: { docs: wanted.map(({ id, routing }) => ({ _id: id, routing, ...options })) },
        });
        if (docs?.length !== wanted.length) throw incomplete();
        const error = docs.find((one) => one.error && one.error.type !== MISSING_INDEX)?.error;
        // These items have no status.
        if (error) throw refusal(error.type === "security_exception" ? 403 : 503, error);
        return docs.map((one) => (one.found ? one : undefined));
      });
    },
    async write(changes) {
      for (const bulk of inBulks(changes)) await writeBulk(bulk);
    },
    refresh: () =>
      connection.persist("write", async (send) => {
        const { _shards: shards } = await send<Outcome>({ method: "POST", path: `/${name}/_refresh` });
        // The total counts replicas that have no node, so only failures tell.
        if (shards?.failed !== 0) throw incomplete();
      }),
  };
}
