import { QuothError } from "../../core/errors.ts";
import { isAddress, parseAddress, SOURCE_KINDS, type SourceKind } from "../sources/address.ts";
import { DAY } from "../sources/limits.ts";

/** Each means what the flag of the same name does. They hold for one run. */
export interface FetchOptions {
  kind?: SourceKind;
  api?: string;
  since?: string;
  limit?: number;
  refetch?: boolean;
}

const DAYS = { d: 1, w: 7, y: 365 };

/** A date, or a span such as `30d` that is counted back from the start of today, so that it is the same all day. */
export function sinceTime(since: string, now = Date.now()): number {
  const [, count, unit] = /^(\d{1,4})([dwy])$/.exec(since) ?? [];
  if (count) return (Math.floor(now / DAY) - Number(count) * DAYS[unit as keyof typeof DAYS]) * DAY;
  const time = /^\d{4}-\d\d-\d\d(T|$)/.test(since) ? Date.parse(since) : NaN;
  if (!Number.isNaN(time)) return time;
  throw new QuothError(
    "invalid_request",
    `--since "${since}" is no date. Write 2025-01-31, or a span such as 30d, 8w or 2y.`,
  );
}

/** Parts files from addresses, and refuses what is wrong with the addresses or their options before any work is done. */
export function splitPaths(
  paths: string[],
  { kind, api, since, limit, shard }: FetchOptions & { shard?: object },
): { files: string[]; addresses: string[] } {
  const addresses = paths.filter(isAddress);
  const refuse = (message: string): never => {
    throw new QuothError("invalid_request", message);
  };
  if (addresses.length > 0) {
    for (const address of [...addresses, ...(api === undefined ? [] : [api])]) parseAddress(address);
    if (since !== undefined) sinceTime(since);
    if (kind !== undefined && !SOURCE_KINDS.includes(kind))
      refuse(`--kind must be one of ${SOURCE_KINDS.join(", ")}.`);
    if (limit !== undefined && !(Number.isInteger(limit) && limit > 0))
      refuse("--limit must be a whole number above 0.");
    if (shard) refuse("--shard shares out files, and cannot share an address. Fetch that in one process.");
  }
  return { files: paths.filter((path) => !isAddress(path)), addresses };
}

export function fetchOptionsOf({ kind, api, since, limit, refetch }: FetchOptions): FetchOptions {
  return { kind, api, since, limit, refetch };
}
