import { z } from "zod";
import { digest } from "../../core/digest.ts";
import { QuothError } from "../../core/errors.ts";
import { textAt, valueAt } from "../readers/json/data.ts";
import { pathOf } from "./address.ts";
import { type Feed, followFeed, type Listed, type Wanted } from "./feed.ts";
import { keyFor } from "./keys.ts";
import { allOf, brokeOff, pagesOf } from "./paging.ts";
import { cannotFetch, dataOf, isGone, jsonOf, type Reply, shown } from "./replies.ts";
import { type Change, fetchedJson, type Source, type SourceContext } from "./source.ts";

/** A forum's default limits are 200 requests a minute from one address, and 60 with one key. */
const GAP_MS = { guest: 350, keyed: 1100 };
const POSTS_AT_ONCE = 20;
const WAY_IN =
  "If the forum needs a login, set DISCOURSE_API_KEY, DISCOURSE_API_USERNAME and DISCOURSE_HOST.";
/** They change whenever someone reads the post. */
const COUNTERS = new Set(["reads", "readers_count", "score", "incoming_link_count", "link_counts"]);

const visibility = { archetype: z.string().nullish(), visible: z.boolean().nullish() };
const listedTopic = z.looseObject({ id: z.int(), pinned: z.boolean().nullish(), ...visibility });
const topicList = z.object({
  topic_list: z.object({
    topics: z.array(listedTopic),
    more_topics_url: z.string().nullish(),
    for_period: z.string().nullish(),
  }),
});
const postStream = z.object({
  posts: z.array(z.looseObject({ id: z.int(), post_number: z.int() })),
  stream: z.array(z.int()).nullish(),
});
const topic = z.looseObject({
  id: z.int(),
  posts_count: z.int().nullish(),
  post_stream: postStream,
  ...visibility,
});

type Entry = Pick<Listed<true, never>, "key" | "time" | "version">;
/** `pinned` waits for its place in time: the forum lists it first, however old. */
type Cursor = { page: number; pinned: Entry[] };

/** Splits an address into the forum's root and what it names there, such as `/c/help/5`. */
export function forumOf(address: URL): { root: string; within: string } {
  const [, root = "", within = ""] =
    /^(.*?)(?:(\/(?:c|t|tags?)\/.+?)(?:\/l\/\w+)?|\/(?:latest|top|new|hot|categories|tags))?$/.exec(
      pathOf(address),
    ) ?? [];
  return { root: address.origin + root, within };
}

function isPrivate({
  archetype,
  visible,
}: Pick<z.infer<typeof listedTopic>, keyof typeof visibility>): boolean {
  return archetype === "private_message" || visible === false;
}

function entryOf(listed: z.infer<typeof listedTopic>): Entry {
  const { id, title, tags, bumped_at, last_posted_at, posts_count, like_count, has_accepted_answer } = listed;
  return {
    key: String(id),
    time: Date.parse(textAt(listed, "bumped_at", "last_posted_at", "created_at") ?? "") || 0,
    // A like, a solution or a deleted reply does not bump a topic.
    version: digest(10, title, tags, bumped_at, last_posted_at, posts_count, like_count, has_accepted_answer),
  };
}

function openForum({ address, http, memory, warn }: SourceContext): Feed<true, Cursor> {
  const { root, within } = forumOf(address);
  const secret = keyFor("DISCOURSE_API_KEY", address, warn);
  const user = process.env.DISCOURSE_API_USERNAME?.trim();
  const key = secret
    ? { origin: address.origin, headers: { "api-key": secret, ...(user && { "api-username": user }) } }
    : undefined;
  const get = (path: string): Promise<Reply> =>
    http.request(new URL(root + path), {
      ...{ key, gapMs: key ? GAP_MS.keyed : GAP_MS.guest },
      headers: { accept: "application/json" },
    });
  const [, onlyTopic] = /^\/t\/(?:[^/]*[^/\d][^/]*\/)?(\d+)/.exec(within) ?? [];
  /** The topics that lie past an empty last page. A full page promises more even when it is the last. */
  let beyondEnd = new Set<string>();

  async function* list({ cursor }: { cursor?: Cursor }): AsyncGenerator<Listed<true, Cursor>> {
    if (onlyTopic) {
      const time = http.now();
      return yield {
        key: onlyTopic,
        time,
        version: String(time),
        data: true,
        cursor: { page: 0, pinned: [] },
      };
    }
    let path = within || "/latest";
    async function load(page: number): Promise<{ items: z.infer<typeof listedTopic>[]; next?: number }> {
      const reply = await get(`${path}.json?order=activity&page=${page}`);
      const { topics, more_topics_url, for_period } = dataOf(reply, topicList, WAY_IN).topic_list;
      if (!for_period || path !== within)
        return { items: topics, next: more_topics_url ? page + 1 : undefined };
      // This category opens with its top topics, which are not all.
      path += "/l/latest";
      return load(page);
    }
    // A page back, since each topic that was deleted meanwhile has moved the others up.
    const first = Math.max(0, (cursor?.page ?? 0) - 1);
    const pinned = first > 0 ? [...(cursor?.pinned ?? [])] : [];
    let [page, oldest] = [first, Infinity];
    const placed = (entry: Entry): Listed<true, Cursor> => ({
      ...entry,
      data: true,
      cursor: { page, pinned: [...pinned] },
    });

    for await (const { items, cursor: number } of pagesOf(address, first, load)) {
      page = number;
      const open = items.filter((one) => !isPrivate(one));
      pinned.push(...open.filter((one) => one.pinned).map(entryOf));
      pinned.sort((a, b) => b.time - a.time);
      for (const entry of open.filter((one) => !one.pinned).map(entryOf)) {
        while (pinned[0] && pinned[0].time >= entry.time) yield placed(pinned.shift()!);
        oldest = entry.time;
        yield placed(entry);
      }
      if (items.length === 0)
        beyondEnd = new Set([...memory.parts].flatMap(([id, { time }]) => (time && time < oldest ? id : [])));
    }
    while (pinned[0]) {
      beyondEnd.delete(pinned[0].key);
      yield placed(pinned.shift()!);
    }
  }

  async function fetchTopic({ key: id, data: isListed }: Wanted<true>): Promise<Change> {
    const reply = await get(`/t/${id}.json`);
    const isOwnWord = valueAt(jsonOf(reply), "errors") !== undefined;
    const isShut =
      reply.status === 403 && !reply.lostKey && textAt(jsonOf(reply), "error_type") === "invalid_access";
    const isMissing = (isGone(reply) && (isOwnWord || !isListed)) || (isShut && !isListed);
    if (isMissing && (!onlyTopic || memory.parts.get(id)?.isStored)) return { key: id, isGone: true };
    const found = dataOf(reply, topic, WAY_IN);
    const { posts, stream } = found.post_stream;
    const opening = posts.find(({ post_number }) => post_number === 1);
    if (posts.length === 0) throw cannotFetch(reply.url, "the reply has no posts. Try again later.");
    if (
      isPrivate(found) ||
      found.deleted_at ||
      opening?.hidden ||
      opening?.user_deleted ||
      opening?.deleted_at
    )
      return { key: id, isGone: true };
    if (beyondEnd.has(id) && !isListed) throw brokeOff(address);
    // The forum leaves out the stream of a topic that has 10,000 posts.
    if (!stream && (found.posts_count ?? 0) > posts.length)
      throw new QuothError(
        "too_large",
        `Cannot fetch ${shown(reply.url)}: it is too long for the forum to list its posts.`,
      );

    const have = new Set(posts.map((post) => post.id));
    const missing = stream?.filter((post) => !have.has(post)) ?? [];
    const rest = await allOf(reply.url, 0, async (start) => {
      const end = start + POSTS_AT_ONCE;
      const ids = missing.slice(start, end).map((post) => `post_ids[]=${post}`);
      if (ids.length === 0) return { items: [] };
      const more = await get(`/t/${id}/posts.json?${ids.join("&")}`);
      const items = dataOf(more, z.object({ post_stream: postStream }), WAY_IN).post_stream.posts;
      if (items.length === 0) throw brokeOff(more.url);
      return { items, next: end < missing.length ? end : undefined };
    });
    const all = [...posts, ...rest].map((post) =>
      Object.fromEntries(Object.entries(post).filter(([name]) => !COUNTERS.has(name))),
    );
    const { title, slug, tags, accepted_answer } = found;
    const whole = { id: found.id, title, slug, tags, accepted_answer, post_stream: { posts: all } };
    return {
      key: id,
      file: fetchedJson(`${root.replace(/^\w+:\/\//, "")}/topic-${id}`, `${root}/t/${id}`, whole),
    };
  }

  return {
    hasKey: key !== undefined,
    batch: 1,
    async count() {
      const [, category] = /^\/c\/(?:.+\/)?(\d+)$/.exec(within) ?? [];
      const isTag = /^\/tag\/[^/]+$/.test(within);
      if (within && !category && !isTag) return undefined;
      const about = jsonOf(
        await get(category ? `/c/${category}/show.json` : isTag ? `${within}/info.json` : "/about.json"),
      );
      const paths = [
        "category.topic_count",
        "tag_info.topic_count",
        "about.stats.topics_count",
        "about.stats.topic_count",
      ];
      return Number(textAt(about, ...paths)) || undefined;
    },
    list,
    fetch: async ([wanted]) => [await fetchTopic(wanted!)],
  };
}

/** A Discourse forum, or one of its categories, tags or topics. */
export const source: Source = (context) => followFeed(openForum(context), context);
