import { z } from "zod";
import type { Thread, ThreadPost } from "../../../core/thread.ts";
import { badFile, type Place } from "../../files/file-errors.ts";
import type { ReadOptions } from "../reader.ts";
import { checkShape, isRecord } from "./parse-json.ts";

/** GraphQL lists come as `nodes` or as `edges`, and `gh` prints plain arrays. */
function nodesOf(list: unknown): unknown[] {
  if (Array.isArray(list)) return list.filter(Boolean);
  if (!isRecord(list)) return [];
  const edges = Array.isArray(list.edges) ? list.edges : [];
  return nodesOf(Array.isArray(list.nodes) ? list.nodes : edges.map((edge) => isRecord(edge) && edge.node));
}

function listOf<Node>(node: z.ZodType<Node>): z.ZodType<Node[] | undefined> {
  return z.preprocess(nodesOf, z.array(node)).optional();
}

// The query decides which fields a reply has.
const post = z.object({
  id: z.union([z.string(), z.number()]).nullish(),
  body: z.string().nullish(),
  bodyHTML: z.string().nullish(),
  bodyText: z.string().nullish(),
  url: z.string().nullish(),
  author: z.object({ login: z.string().nullish() }).nullish(),
  upvoteCount: z.number().nullish(),
  isAnswer: z.boolean().nullish(),
  isMinimized: z.boolean().nullish(),
});
const discussion = post.extend({
  number: z.number().nullish(),
  title: z.string(),
  labels: listOf(z.object({ name: z.string().nullish() })),
  answer: post.nullish(),
  comments: listOf(post.extend({ replies: listOf(post) })),
});

type Post = z.infer<typeof post>;

const BODY_FIELDS = [
  ["body", "markdown"],
  ["bodyHTML", "html"],
  ["bodyText", "text"],
] as const;

/** The discussions anywhere in a reply, whose outer shape is that of the query. */
function findDiscussions(value: unknown, isExpected = false): Record<string, unknown>[] {
  if (Array.isArray(value)) return value.flatMap((item) => findDiscussions(item, isExpected));
  if (!isRecord(value)) return [];
  if (typeof value.title === "string" && !("question" in value)) {
    const hasConnection =
      isRecord(value.comments) && ("nodes" in value.comments || "edges" in value.comments);
    const hasAddress = typeof value.url === "string" && /\/discussions\/\d+$/.test(value.url);
    if (isExpected || hasConnection || hasAddress) return [value];
  }
  return Object.entries(value).flatMap(([key, item]) =>
    findDiscussions(item, /^discussions?$/.test(key) || (isExpected && /^(nodes?|edges)$/.test(key))),
  );
}

function isCutShort(list: unknown): boolean {
  if (!isRecord(list)) return false;
  const hasMore = isRecord(list.pageInfo) && list.pageInfo.hasNextPage === true;
  return hasMore || (typeof list.totalCount === "number" && list.totalCount > nodesOf(list).length);
}

function isSamePost(one: Post, other: Post | null | undefined): boolean {
  const field = (["id", "url", "body", "bodyHTML", "bodyText"] as const).find(
    (name) => one[name] && other?.[name],
  );
  return field !== undefined && one[field] === other?.[field];
}

function toThread(value: unknown, place: Place): Thread {
  const found = checkShape(discussion, value, place);
  const { answer, comments = [], labels } = found;
  const posts: Post[] = comments.flatMap((comment) => [comment, ...(comment.replies ?? [])]);
  if (answer && !posts.some((one) => isSamePost(one, answer))) posts.unshift({ ...answer, isAnswer: true });
  const [field, format] =
    BODY_FIELDS.find(([name]) => [found, ...posts].some((one) => one[name] != null)) ?? [];
  if (!field) throw badFile(place, "it was saved without its text. Add body to the query.");

  const postOf = (one: Post): ThreadPost => ({
    body: one[field] ?? one.bodyHTML ?? one.bodyText ?? "",
    score: one.upvoteCount ?? undefined,
    accepted: one.isAnswer || (one !== found && isSamePost(one, answer)) || undefined,
    author: one.author?.login ?? undefined,
    url: one.url ?? undefined,
  });
  return {
    id: (found.number ?? found.id)?.toString(),
    title: found.title,
    url: found.url ?? undefined,
    tags: labels?.flatMap(({ name }) => name ?? []),
    format,
    question: postOf(found),
    answers: posts.flatMap((one) => (one.isMinimized ? [] : postOf(one))).filter(({ body }) => body),
  };
}

/** Replies of GitHub's GraphQL API that hold discussions; undefined for other JSON. */
export function readDiscussions(
  records: unknown[],
  place: Place,
  options: ReadOptions,
): Thread[] | undefined {
  const found = findDiscussions(records);
  if (found.length === 0) return undefined;
  const partial = found.filter(({ comments }) => isCutShort(comments)).length;
  if (partial > 0)
    options.warn(`${place.source} lacks some comments of ${partial} of its discussions. Ask for more.`);
  return found.map((value, index) =>
    toThread(value, { ...place, at: place.at ?? `discussion ${index + 1}` }),
  );
}
