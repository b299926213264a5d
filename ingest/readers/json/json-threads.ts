import type { Thread } from "../../../core/thread.ts";
import type { Place } from "../../files/file-errors.ts";
import type { ReadOptions } from "../reader.ts";
import { isRecord } from "./parse-json.ts";
import { isMeantAsThread, toThread } from "./thread-record.ts";

const SERVICES = [
  async () => (await import("./discourse.ts")).readDiscourse,
  async () => (await import("./stack-exchange-api.ts")).readStackExchangeApi,
  async () => (await import("./github-discussions.ts")).readDiscussions,
];

/** The threads in a JSON value, in Quoth's own shape or a service's; undefined when it is other data. */
export async function threadsIn(
  value: unknown,
  place: Place,
  options: ReadOptions,
): Promise<AsyncIterable<Thread> | Iterable<Thread> | undefined> {
  const records = [isRecord(value) && Array.isArray(value.threads) ? value.threads : value].flat();
  if (records.length === 0 || records.some(isMeantAsThread)) {
    return records.map((record, index) =>
      toThread(record, { ...place, at: place.at ?? `thread ${index + 1}` }),
    );
  }
  for (const load of SERVICES) {
    const threads = (await load())(records, place, options);
    if (threads) return threads;
  }
  return undefined;
}
