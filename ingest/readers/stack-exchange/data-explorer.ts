import type { Thread } from "../../../core/thread.ts";
import { isYes } from "../fields.ts";
import type { ReadOptions } from "../reader.ts";
import { nameKey } from "../records/field-names.ts";
import type { Row } from "../tables/header.ts";
import { numbered } from "../wording.ts";
import { joinPosts, type ListedPost } from "./post-join.ts";
import { type PostRow, toListedPost } from "./post-row.ts";
import { siteOf } from "./site.ts";

function fieldsOf(header: Row): (row: Row) => PostRow {
  const columns = new Map(header.cells.map((name, index) => [nameKey(name), index]));
  return (row) => (column) => {
    const cell = row.cells[columns.get(column) ?? -1];
    if (column.endsWith("body")) return cell || undefined;
    // A spreadsheet may have turned the id 12 into 12.0.
    return (column.endsWith("id") ? cell?.trim().replace(/\.0$/, "") : cell?.trim()) || undefined;
  };
}

/** A query either selects posts as they are, or joins each answer to its question in one row. */
function postsIn(field: PostRow): ListedPost[] {
  const isJoin = field("answerbody") ?? field("questionbody");
  if (!isJoin) return [toListedPost(field) ?? []].flat();
  const ofRole = (role: string, column: string): string | undefined =>
    field(role + column) ??
    (column === "ownerdisplayname" ? (field(`${role}author`) ?? field(`${role}user`)) : undefined);
  const question = toListedPost((column) =>
    column === "posttypeid" ? "1" : (ofRole("question", column) ?? field(column)),
  );
  const answer = toListedPost((column) => (column === "posttypeid" ? "2" : ofRole("answer", column)));
  if (!question || !answer || !field("answerbody")) return question ? [question] : [];
  if (isYes(field("isaccepted") ?? field("accepted"))) answer.post.accepted = true;
  return [question, { ...answer, threadKey: question.threadKey }];
}

/** Undefined unless the table holds Stack Exchange posts, which show by their column names and their HTML. */
export function readExplorerTable(
  { header, rows, source }: { header: Row; rows: Row[]; source: string },
  options: ReadOptions,
): AsyncIterable<Thread> | undefined {
  const fields = rows.map(fieldsOf(header));
  const holdsPost = (field: PostRow): boolean =>
    /^<(p|h\d|pre|[ou]l|blockquote)\b/.test(field("answerbody") ?? field("body") ?? "") &&
    Boolean(field("questionid") ?? field("id") ?? field("title") ?? field("questiontitle"));
  if (!fields.slice(0, 20).some(holdsPost)) return undefined;
  const posts = fields.map((field) =>
    postsIn(field).filter(({ post, thread }) => post.body || thread?.title),
  );
  const empty = rows.filter((_, index) => posts[index]!.length === 0).map(({ number }) => number);
  if (empty.length > 0) options.warn(`${source}, ${numbered("row", empty)}: no question or answer is given.`);
  return joinPosts(posts, { ...options, source, origin: siteOf(source, options.site) });
}
