import { lettersOf } from "../readers/prose/question-signs.ts";
import type { Store, StoredDocument, StoredThread } from "../../index/store/store.ts";
import { FIRST_WITH_ARTICLES } from "./index-threads.ts";

// Links, saved chats and feedback name the threads that a page was cut into before it became articles.

const PROSE_FORMATS = ["text", "markdown", "html", "docx", "pdf"];
/** How many of its first letters find a section again. */
const OPENING = 48;

interface FormerSections {
  /** The document's. */
  id: string;
  byThread: Record<string, { title: string; postId: string; opening: string }>;
}

const lettersIn = (text: string): string => lettersOf(text.replace(/\]\([^()\s]*\)/g, ""));

/** Comes before an earlier Quoth's document is replaced, so that a crash between the two loses nothing. */
export async function keepFormerSections(store: Store, document: StoredDocument): Promise<void> {
  const { id, format, indexingVersion = 1 } = document;
  if (indexingVersion >= FIRST_WITH_ARTICLES || !PROSE_FORMATS.includes(format)) return;
  const former: FormerSections = { id, byThread: {} };
  for await (const { thread } of store.threadsOf(id)) {
    const {
      title,
      posts: [, post],
    } = thread;
    if (post)
      former.byThread[thread.id] = {
        title,
        postId: post.id,
        opening: lettersIn(post.text).slice(0, OPENING).toWellFormed(),
      };
  }
  await store.putRecord("former-sections", former);
}

/** Where the text of such a thread is now: `article`, and under its old ids as a thread of its own, `alone`. */
export async function findFormerSection(
  store: Store,
  threadId: string,
): Promise<{ article: StoredThread; alone: StoredThread } | undefined> {
  const records = (await store.records("former-sections")) as FormerSections[];
  const record = records.find(({ byThread }) => Object.hasOwn(byThread, threadId));
  if (!record) return undefined;
  const { title, postId, opening } = record.byThread[threadId]!;
  let [best, found]: [number, Awaited<ReturnType<typeof findFormerSection>>] = [0, undefined];
  for await (const article of store.threadsOf(record.id)) {
    const [question, ...posts] = article.thread.posts;
    for (const post of posts) {
      const headings = lettersOf((post.headings ?? []).join(""));
      // The text may have been edited since, and another section may open with the same words.
      const likeness =
        2 * Number((headings + lettersIn(post.text)).includes(opening)) +
        Number(headings.endsWith(lettersOf(title)));
      if (likeness <= best) continue;
      const thread = { ...article.thread, id: threadId, title, posts: [question!, { ...post, id: postId }] };
      [best, found] = [likeness, { article, alone: { ...article, thread } }];
    }
  }
  return found;
}
