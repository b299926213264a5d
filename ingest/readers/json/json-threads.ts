import type { Thread } from "../../../core/thread.ts";
import type { Place } from "../../files/file-errors.ts";
import type { ReadOptions } from "../reader.ts";
import { withoutErrors } from "./api-pages.ts";
import { isRecord } from "./data.ts";
import type { ServiceReader, Threads } from "./service.ts";
import { isMeantAsThread, isThread, toThread } from "./thread-record.ts";

const SERVICES: (() => Promise<ServiceReader>)[] = [
  async () => (await import("./discourse.ts")).readDiscourse,
  async () => (await import("./stack-exchange-api.ts")).readStackExchangeApi,
  async () => (await import("../messages/slack.ts")).readSlack,
  async () => (await import("../messages/discord.ts")).readDiscord,
  async () => (await import("../messages/reddit.ts")).readReddit,
  async () => (await import("../messages/github.ts")).readGitHub,
  async () => (await import("./schema-org.ts")).readSchemaOrg,
];

/** The records of a value in a threads file. */
export function listedThreads(value: unknown): unknown[] {
  return [isRecord(value) && Array.isArray(value.threads) ? value.threads : value].flat();
}

export function asThreadsFile(records: unknown[], place: Place): Thread[] {
  return records.map((record, index) =>
    toThread(record, { ...place, at: place.at ?? `thread ${index + 1}` }),
  );
}

/**
 * The threads in the values of a JSON or YAML file: in Quoth's own shape, in a known service's, or in any records
 * that have a question and an answer. Undefined when it is other data.
 */
export async function threadsIn(
  values: unknown[],
  place: Place,
  options: ReadOptions,
): Promise<Threads | undefined> {
  const records = values.flatMap(listedThreads);
  const meant = records.find(isMeantAsThread);
  if (records.length === 0 || (!options.fields && isThread(meant))) return asThreadsFile(records, place);
  const pages = withoutErrors(values.flat(2), place, options);
  for (const load of options.fields ? [] : SERVICES) {
    const threads = (await load())(pages, place, options);
    if (threads) return threads;
  }
  const { readRecords } = await import("../records/find-records.ts");
  // Where nothing else fits, the strict reading says what is wrong with what was meant as a thread.
  return readRecords(values, place, options, () => (meant ? asThreadsFile(records, place) : undefined));
}
