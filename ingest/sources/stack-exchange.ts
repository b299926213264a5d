import { z } from "zod";
import { digest } from "../../core/digest.ts";
import { textAt } from "../readers/json/data.ts";
import { decoded, pathOf } from "./address.ts";
import { type Feed, followFeed, type Listed, type Wanted } from "./feed.ts";
import type { RequestOptions } from "./http.ts";
import { keyFor } from "./keys.ts";
import { DAY, MINUTE } from "./limits.ts";
import { allOf, brokeOff, pagesOf } from "./paging.ts";
import { cannotFetch, dataOf, jsonOf, type Reply } from "./replies.ts";
import { type Change, fetchedJson, type Source, type SourceContext } from "./source.ts";

/** The API cuts off an address that sends 30 requests in a second. */
const GAP_MS = 200;
/** The most items on a page, and the most ids in a request. */
const PAGE_SIZE = 100;
/** The API gives no later page to a caller without a key. */
const LAST_PAGE = 25;
const WAY_IN = "If you have set STACKEXCHANGE_KEY, check it.";

const question = z.looseObject({
  question_id: z.int(),
  last_activity_date: z.number(),
  answer_count: z.int().nullish(),
});
const answer = z.looseObject({ question_id: z.int(), answer_id: z.int() });
const wrapper = <Item extends z.ZodType>(
  item: Item,
): z.ZodType<{ items: z.infer<Item>[]; has_more?: boolean }> =>
  z.object({ items: z.array(item), has_more: z.boolean().optional() });
const [questions, answers] = [wrapper(question), wrapper(answer)];

type Question = z.infer<typeof question>;
/** `max` is the latest activity that is listed, in seconds. */
type Cursor = { page: number; max?: number };

/** What an address names: one question, or the questions with all of these tags. Undefined for any other page. */
export function questionsAt(address: URL): { id?: string; tags: string[] } | undefined {
  const found = /^(?:\/questions|\/q(?:uestions)?\/(\d+)(?:\/.*)?|\/questions\/tagged\/([^/]+))?$/.exec(
    pathOf(address),
  );
  // A lone + joins two tags. Those of `c++` belong to it.
  const tags = found?.[2]?.split(/(?<=[^+])\+(?=[^+])|%20/).map(decoded) ?? [];
  return found ? { id: found[1], tags } : undefined;
}

function limitsOf(now: () => number, hasKey: boolean): RequestOptions["limitIn"] {
  const quota = `Stack Exchange's daily quota is spent${hasKey ? "" : " (STACKEXCHANGE_KEY raises it)"}.`;
  const pause = "Stack Exchange asks for a pause.";
  return (reply) => {
    const json = jsonOf(reply);
    if (textAt(json, "error_name") === "throttle_violation") {
      const waitMs = Number(/(\d+) seconds/.exec(textAt(json, "error_message") ?? "")?.[1]) * 1000 || MINUTE;
      return { until: now() + waitMs, reason: waitMs > 10 * MINUTE ? quota : pause, isRefused: true };
    }
    if (textAt(json, "quota_remaining") === "0")
      return { until: (Math.floor(now() / DAY) + 1) * DAY, reason: quota, isRefused: false };
    const backoffMs = Number(textAt(json, "backoff")) * 1000;
    return backoffMs > 0 ? { until: now() + backoffMs, reason: pause, isRefused: false } : undefined;
  };
}

function openSite({ address, api, http, since, warn }: SourceContext): Feed<Question, Cursor> {
  const named = questionsAt(address);
  if (!named)
    throw cannotFetch(address, "it is no tag or question. Give /questions/tagged/TAG or /questions/NUMBER.");
  const root = new URL(api!);
  const secret = keyFor("STACKEXCHANGE_KEY", root, warn);
  const key = secret ? { origin: root.origin, query: { key: secret } } : undefined;
  const limitIn = limitsOf(http.now, key !== undefined);
  const path = named.id ? `questions/${named.id}` : "questions";
  const tagged = named.tags.join(";") || undefined;

  function get(method: string, parameters: Record<string, string | number | undefined>): Promise<Reply> {
    const url = new URL(`${api}/${method}`);
    const all = {
      site: address.hostname.replace(/^www\./, ""),
      filter: "withbody",
      pagesize: PAGE_SIZE,
      ...parameters,
    };
    for (const [name, value] of Object.entries(all))
      if (value !== undefined) url.searchParams.set(name, String(value));
    return http.request(url, { key, gapMs: GAP_MS, limitIn });
  }

  async function load({ page, max }: Cursor): Promise<{ items: Question[]; next?: Cursor }> {
    const reply = await get(path, { tagged, sort: "activity", order: "desc", page, max });
    const { items, has_more } = dataOf(reply, questions, WAY_IN);
    const oldest = items.at(-1)?.last_activity_date;
    const next = page >= LAST_PAGE && oldest !== max ? { page: 1, max: oldest } : { page: page + 1, max };
    return { items, next: has_more ? next : undefined };
  }

  async function* list({ cursor }: { cursor?: Cursor }): AsyncGenerator<Listed<Question, Cursor>> {
    for await (const { items } of pagesOf(address, cursor ?? { page: 1 }, load)) {
      for (const data of items) {
        const {
          question_id,
          last_activity_date: max,
          title,
          tags,
          score,
          answer_count,
          accepted_answer_id,
        } = data;
        const version = digest(10, max, title, tags, score, answer_count, accepted_answer_id);
        yield { key: String(question_id), time: max * 1000, version, data, cursor: { page: 1, max } };
      }
    }
  }

  async function fetch(wanted: Wanted<Question>[]): Promise<Change[]> {
    const unlisted = wanted.flatMap(({ key, data }) => (data ? [] : key)).join(";");
    const asked = unlisted ? dataOf(await get(`questions/${unlisted}`, {}), questions, WAY_IN).items : [];
    const found = [...wanted.flatMap(({ data }) => data ?? []), ...asked];
    const answered = found.flatMap((one) => (one.answer_count === 0 ? [] : one.question_id)).join(";");
    const all = await allOf(address, 1, async (page) => {
      if (!answered) return { items: [] };
      // In this order a new answer moves no other to another page.
      const reply = await get(`questions/${answered}/answers`, { sort: "creation", order: "asc", page });
      const { items, has_more } = dataOf(reply, answers, WAY_IN);
      return { items, next: has_more ? page + 1 : undefined };
    });
    return wanted.map(({ key }) => {
      const one = found.find(({ question_id }) => String(question_id) === key);
      // Leaving it out of the reply to its own id is how the API says that a question is deleted.
      if (!one) return { key, isGone: true };
      const own = all.filter(({ question_id }) => question_id === one.question_id);
      const link = `${address.origin}/q/${key}`;
      if (one.answer_count && own.length === 0) return { key, fault: brokeOff(new URL(link)) };
      const thread = { link, ...one, view_count: undefined, answers: own };
      return { key, file: fetchedJson(`${address.host}/question-${key}`, link, { items: [thread] }) };
    });
  }

  return {
    // The key only raises the quota: it shows nothing more.
    hasKey: false,
    batch: PAGE_SIZE,
    async count() {
      if (named.id) return undefined;
      const min = since && Math.floor(since / 1000);
      const reply = await get(path, { tagged, sort: "activity", min, filter: "total" });
      return Number(textAt(jsonOf(reply), "total")) || undefined;
    },
    list,
    fetch,
  };
}

/** A tag, a question or all the questions of a Stack Exchange site. */
export const source: Source = (context) => followFeed(openSite(context), context);
