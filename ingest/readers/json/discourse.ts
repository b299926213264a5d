import { selectAll } from "css-select";
import type { AnyNode, Element } from "domhandler";
import { z } from "zod";
import { groupBy } from "../../../core/group-by.ts";
import type { Thread, ThreadPost } from "../../../core/thread.ts";
import type { Place } from "../../files/file-errors.ts";
import { hide, innerHtml, parsePage } from "../../markup/dom.ts";
import { withAbsoluteLinks } from "../../markup/html.ts";
import type { ReadOptions } from "../reader.ts";
import { isStackExchange, originOf, siteOf } from "../stack-exchange/site.ts";
import { isRecord } from "./data.ts";
import { checkShape } from "./parse-json.ts";

/** The other types are notes such as "this topic was closed", and whispers among the staff. */
const REGULAR_POST = 1;
const LIKE = 2;
/** Avatars in quotes, the sizes under pictures, and the pictures of link previews. */
const TRIMMINGS = "img.avatar, .lightbox .meta, .onebox img, .onebox-metadata";

const post = z.object({
  post_number: z.number(),
  post_type: z.number().nullish(),
  cooked: z.string(),
  username: z.string().nullish(),
  avatar_template: z.string().nullish(),
  hidden: z.boolean().nullish(),
  user_deleted: z.boolean().nullish(),
  deleted_at: z.string().nullish(),
  accepted_answer: z.boolean().nullish(),
  actions_summary: z.array(z.object({ id: z.number(), count: z.number().nullish() })).nullish(),
});
const topic = z.object({
  id: z.number(),
  title: z.string().nullish(),
  slug: z.string().nullish(),
  tags: z
    .array(z.union([z.string(), z.object({ name: z.string() }).transform(({ name }) => name)]))
    .nullish(),
  accepted_answer: z.object({ post_number: z.number() }).nullish(),
  post_stream: z.object({ posts: z.array(post), stream: z.array(z.unknown()).nullish() }),
});

/** A topic does not name its forum, but the address of any uploaded avatar does. */
function forumOf(
  posts: z.infer<typeof post>[],
  place: Place,
  { site, address }: ReadOptions,
): string | undefined {
  if (address) return address.replace(/\/t\/\d+$/, "");
  const host = posts
    .map(({ avatar_template }) => /\/user_avatar\/([\w.-]+)\//.exec(avatar_template ?? "")?.[1])
    .find(Boolean);
  const origin = host ? originOf(`https://${host}`) : siteOf(place.source, site);
  return origin && !isStackExchange(origin) ? origin : undefined;
}

function toThread(pages: z.infer<typeof topic>[], place: Place, options: ReadOptions): Thread {
  const { id, title, slug, tags, accepted_answer } = pages.find(({ title }) => title) ?? pages[0]!;
  const saved = pages.flatMap(({ post_stream }) => post_stream.posts);
  const posts = [...new Map(saved.map((one) => [one.post_number, one])).values()].sort(
    (a, b) => a.post_number - b.post_number,
  );
  const stream = pages.map(({ post_stream }) => post_stream.stream).find(Boolean);
  if (stream && stream.length > posts.length) {
    const share = `${posts.length} of the ${stream.length} posts of topic ${id}`;
    options.warn(`${place.source} holds ${share}. Save it with ?print=true to get them all.`);
  }
  const origin = forumOf(posts, place, options);
  const url = origin && `${origin}/t/${slug ?? "-"}/${id}`;

  function postOf(found: z.infer<typeof post>): ThreadPost {
    const body = parsePage(found.cooked, place.source);
    selectAll<AnyNode, Element>(TRIMMINGS, body).forEach(hide);
    return {
      body: withAbsoluteLinks(innerHtml(body), originOf(origin)),
      score: found.actions_summary?.find((action) => action.id === LIKE)?.count ?? 0,
      accepted: found.accepted_answer || found.post_number === accepted_answer?.post_number || undefined,
      author: found.username ?? undefined,
      url: url && `${url}/${found.post_number}`,
    };
  }

  const question = posts.find(({ post_number }) => post_number === 1);
  const replies = posts
    .filter((reply) => reply !== question && (reply.post_type ?? REGULAR_POST) === REGULAR_POST)
    .filter((reply) => !reply.hidden && !reply.user_deleted && !reply.deleted_at);
  return {
    id: String(id),
    title: title ?? undefined,
    url,
    tags: tags ?? undefined,
    format: "html",
    question: question ? postOf(question) : { body: "" },
    answers: replies.map(postOf),
  };
}

/** Discourse topics, as `/t/ID.json` gives them, with the pages of each joined; undefined for other JSON. */
export function readDiscourse(records: unknown[], place: Place, options: ReadOptions): Thread[] | undefined {
  if (!records.some((record) => isRecord(record) && "post_stream" in record)) return undefined;
  const topics = groupBy(
    records.map((record) => checkShape(topic, record, place)),
    ({ id }) => id,
  );
  return Array.from(topics.values(), (pages) => toThread(pages, place, options));
}
