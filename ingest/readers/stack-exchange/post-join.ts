import { createHash } from "node:crypto";
import { codeOf, messageOf, QuothError } from "../../../core/errors.ts";
import { openSqlite, type Sqlite } from "../../../core/sqlite.ts";
import type { Thread, ThreadPost } from "../../../core/thread.ts";
import { withAbsoluteLinks } from "../../markup/html.ts";

/** A question or an answer, as Stack Exchange lists them: apart, and in any order. */
export interface ListedPost {
  /** Its own, for links. */
  id?: string;
  /** What ties a question and its answers together: the question's id, where there is one. */
  threadKey: string;
  isAnswer: boolean;
  post: ThreadPost;
  ownerId?: string;
  acceptedId?: string;
  /** What it says of its thread. An answer's word counts only where the question is missing. */
  thread?: Pick<Thread, "id" | "title" | "tags" | "format">;
}

export interface ListedUser {
  userId: string;
  name: string;
}

interface JoinOptions {
  source: string;
  origin?: string;
  warn(message: string): void;
}

const SCHEMA = `
  PRAGMA journal_mode = OFF;
  CREATE TABLE threads (key TEXT UNIQUE);
  CREATE TABLE posts (key TEXT, identity BLOB, owner TEXT, json TEXT, UNIQUE (key, identity));
  CREATE TABLE users (id TEXT PRIMARY KEY, name TEXT) WITHOUT ROWID;
  BEGIN`;

async function fill(database: Sqlite, batches: Batches): Promise<void> {
  for await (const batch of batches) {
    for (const row of batch) {
      if ("userId" in row) {
        database.run("INSERT OR IGNORE INTO users VALUES (?, ?)", row.userId, row.name);
        continue;
      }
      database.run("INSERT OR IGNORE INTO threads VALUES (?)", row.threadKey);
      // A join repeats its question in every row, and pages of results may overlap.
      const identity = createHash("sha256").update(`${row.isAnswer} ${row.id} ${row.post.body}`).digest();
      database.run(
        "INSERT OR IGNORE INTO posts VALUES (?, ?, ?, ?)",
        row.threadKey,
        identity,
        row.ownerId ?? null,
        JSON.stringify(row),
      );
    }
  }
}

function toThread(posts: ListedPost[], origin: string | undefined): Thread {
  const question = posts.find(({ isAnswer }) => !isAnswer);
  const linkTo = (kind: string, id?: string): string | undefined =>
    origin && id && /^\d+$/.test(id) ? `${origin}/${kind}/${id}` : undefined;
  const postOf = ({ post, id, isAnswer }: ListedPost): ThreadPost => ({
    ...post,
    body: withAbsoluteLinks(post.body, origin),
    url: post.url ?? linkTo(isAnswer ? "a" : "q", id),
    ...(isAnswer && id && id === question?.acceptedId && { accepted: true }),
  });
  const details = (question ?? posts[0])?.thread;
  return {
    format: "html",
    ...details,
    url: question?.post.url ?? linkTo("q", details?.id),
    question: question ? postOf(question) : { body: "" },
    answers: posts.filter((post) => post !== question).map(postOf),
  };
}

type Batches = AsyncIterable<(ListedPost | ListedUser)[]> | Iterable<(ListedPost | ListedUser)[]>;

/**
 * Threads in the order of their first posts. An answer may come years after its question, so the posts wait in
 * a temporary database, which SQLite spills to the disk and deletes: memory does not grow with the file.
 */
export async function* joinPosts(
  batches: Batches,
  { source, origin, warn }: JoinOptions,
): AsyncGenerator<Thread> {
  const database = openSqlite("");
  try {
    database.exec(SCHEMA);
    await fill(database, batches);
    const threadAfter = (rowid: number): { rowid: number; key: string } | undefined =>
      database.rows<{ rowid: number; key: string }>(
        "SELECT rowid, key FROM threads WHERE rowid > ? ORDER BY rowid LIMIT 1",
        rowid,
      )[0];
    const postsOf = (key: string): { json: string; name: string | null }[] =>
      database.rows(
        "SELECT json, name FROM posts LEFT JOIN users ON users.id = owner WHERE key = ? ORDER BY posts.rowid",
        key,
      );
    let orphans = 0;
    for (let thread = threadAfter(0); thread; thread = threadAfter(thread.rowid)) {
      const posts = postsOf(thread.key).map(({ json, name }) => {
        const listed = JSON.parse(json) as ListedPost;
        listed.post.author = name ?? listed.post.author;
        return listed;
      });
      if (posts.every(({ isAnswer }) => isAnswer)) orphans += posts.length;
      yield toThread(posts, origin);
    }
    if (orphans > 0)
      warn(`${source} lacks the question of ${orphans} of its answers. They were kept without it.`);
  } catch (error) {
    if (!codeOf(error)?.startsWith("SQLITE_")) throw error;
    const advice = "Free some space in the temporary folder, or set SQLITE_TMPDIR to another.";
    throw new QuothError("unavailable", `Cannot sort the posts of ${source}: ${messageOf(error)}. ${advice}`);
  } finally {
    database.close();
  }
}
