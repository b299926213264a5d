import { z } from "zod";
import { badFile, type Place } from "../../files/file-errors.ts";
import { decodeEntities } from "../../markup/html.ts";
import type { ReadOptions } from "../reader.ts";
import { joinPosts, type ListedPost } from "../stack-exchange/post-join.ts";
import { licenseOn, originOf, siteOf } from "../stack-exchange/site.ts";
import { isRecord } from "./data.ts";
import { checkShape } from "./parse-json.ts";
import type { Threads } from "./service.ts";

// A filter decides which fields a reply has, so nearly all are optional.
const post = z.object({
  question_id: z.number().nullish(),
  answer_id: z.number().nullish(),
  accepted_answer_id: z.number().nullish(),
  is_accepted: z.boolean().nullish(),
  answer_count: z.number().nullish(),
  title: z.string().nullish(),
  tags: z.array(z.string()).nullish(),
  body: z.string().nullish(),
  body_markdown: z.string().nullish(),
  score: z.number().nullish(),
  link: z.string().nullish(),
  creation_date: z.number().min(0).max(1e11).nullish(),
  content_license: z.string().nullish(),
  owner: z.object({ display_name: z.string().nullish(), link: z.string().nullish() }).nullish(),
});
const items = z.array(post.extend({ answers: z.array(post).nullish() }));

type ApiPost = z.infer<typeof post>;

function toListedPost(item: ApiPost, question: ApiPost, format: "html" | "markdown"): ListedPost {
  const questionId = question.question_id?.toString();
  const created = item.creation_date ? new Date(item.creation_date * 1000).toISOString() : undefined;
  // The API escapes every string for HTML, even titles, names and Markdown.
  const plain = (text?: string | null): string | undefined => (text ? decodeEntities(text) : undefined);
  const isAnswer = item !== question || item.answer_id != null;
  return {
    id: isAnswer ? item.answer_id?.toString() : questionId,
    threadKey: questionId ?? `answer ${item.answer_id}`,
    isAnswer,
    acceptedId: item.accepted_answer_id?.toString(),
    thread: { id: questionId, title: plain(item.title), tags: item.tags ?? undefined, format },
    post: {
      body: (format === "html" ? item.body : (plain(item.body_markdown) ?? item.body)) ?? "",
      score: item.score ?? undefined,
      accepted: item.is_accepted || undefined,
      author: plain(item.owner?.display_name),
      url: item.link ?? undefined,
      license: item.content_license ?? licenseOn(created),
    },
  };
}

/** Replies of the Stack Exchange API that list questions, answers or both; undefined for other JSON. */
export function readStackExchangeApi(
  records: unknown[],
  place: Place,
  options: ReadOptions,
): Threads | undefined {
  const found = records.flatMap((record) =>
    isRecord(record) && Array.isArray(record.items) ? record.items : [record],
  );
  // The page after the last one.
  if (found.length === 0) return [];
  if (
    !found.some((item) => isRecord(item) && typeof item.question_id === "number" && !("question" in item))
  ) {
    return undefined;
  }
  const listed = checkShape(items, found, place);
  const posts = listed.flatMap((item) => [item, ...(item.answers ?? [])]);
  if (posts.some((item) => item.body == null && item.body_markdown == null)) {
    throw badFile(place, "its posts were saved without their text. Ask the API again with filter=withbody.");
  }
  if (!posts.some((item) => item.answer_id != null) && posts.some((item) => item.answer_count)) {
    options.warn(
      `${place.source} holds questions without their answers. Use a filter with question.answers.`,
    );
  }
  const format = posts.every((item) => item.body != null) ? "html" : "markdown";
  const link = posts.map((item) => item.link ?? item.owner?.link).find(Boolean) ?? undefined;
  const batch = listed.flatMap((item) =>
    [item, ...(item.answers ?? [])].map((one) => toListedPost(one, item, format)),
  );
  const origin = originOf(link) ?? siteOf(place.source, options.site);
  return joinPosts([batch], { ...options, source: place.source, origin });
}
