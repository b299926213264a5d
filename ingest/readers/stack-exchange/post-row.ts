import { splitTags, wholeNumber } from "../fields.ts";
import type { ListedPost } from "./post-join.ts";
import { licenseOn } from "./site.ts";

/** A row of Stack Exchange's Posts table, by its column names in lower case. */
export type PostRow = (column: string) => string | undefined;

/** Stack Exchange plants these two made-up posts in each site's dump: meta.stackexchange.com/q/412018. */
const FABRICATED = new Set<string | undefined>(["1000000001", "1000000010"]);

/** Undefined for the rows that are neither question nor answer, such as tag descriptions. */
export function toListedPost(field: PostRow): ListedPost | undefined {
  const type = field("posttypeid") ?? (field("parentid") ? "2" : "1");
  if (type !== "1" && type !== "2") return undefined;
  const id = field("id");
  if (FABRICATED.has(id)) return undefined;
  const questionId = type === "1" ? id : field("parentid");
  const ownerId = field("owneruserid");
  return {
    id,
    threadKey: questionId ?? id ?? field("title") ?? field("body") ?? "",
    isAnswer: type === "2",
    ownerId,
    acceptedId: field("acceptedanswerid"),
    thread: { id: questionId, title: field("title"), tags: splitTags(field("tags")) },
    post: {
      body: field("body") ?? "",
      score: wholeNumber(field("score")),
      // The site itself shows `user123` for someone whose name it lacks.
      author: field("ownerdisplayname") ?? field("displayname") ?? (ownerId && `user${ownerId}`),
      license: field("contentlicense") ?? licenseOn(field("creationdate")),
    },
  };
}
