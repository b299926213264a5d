import type { CleanThread, Post, Thread } from "../../core/thread.ts";
import { createIdMaker, threadIdentity } from "../clean-thread.ts";
import type { Store } from "../../index/store/store.ts";

// Ids are made from text, and the text of a flattened page changes when Quoth learns to lay it out or to cut it
// better. Links and saved chats hold the old ids, so what is still the same thread or post keeps its id.

/** How much of a question tells it from the others. Its end may move with a cut. */
const OPENING = 200;

/** What the file says, less what reading has added: fences, white space and a restored `@`. */
function withoutShape(markdown: string): string {
  return markdown
    .replace(/^`{3,}\w*$/gm, "")
    .replace(/[\s\\]+/g, "")
    .replaceAll("@", "#");
}

function openingOf(question: string): string {
  return withoutShape(question.slice(0, 20 * OPENING)).slice(0, OPENING);
}

/** An opening that several threads share names none of them. */
async function idsByOpening(store: Store, documentId: string): Promise<Map<string, string | undefined>> {
  const ids = new Map<string, string | undefined>();
  for await (const { thread } of store.threadsOf(documentId)) {
    const opening = openingOf(thread.posts[0]?.text ?? "");
    ids.set(opening, ids.has(opening) ? undefined : thread.id);
  }
  return ids;
}

/** Gives each thread of a document its id. They must be given in order. */
export function createThreadIds(store: Store, documentId: string): (thread: Thread) => Promise<string> {
  const makeId = createIdMaker(documentId, 16);
  const taken = new Set<string>();
  let stored: Map<string, string | undefined> | undefined;
  return async (thread) => {
    const { body, startLine } = thread.question;
    const identity = threadIdentity(thread);
    if ((thread.id ?? thread.key) !== undefined || !startLine || !body) return makeId(identity);
    stored ??= await idsByOpening(store, documentId);
    let id = stored.get(openingOf(body)) ?? makeId(identity);
    while (taken.has(id)) id = makeId(identity);
    taken.add(id);
    return id;
  };
}

/** The thread, with the stored version's id on each post that differs from it only in shape. */
export function withStoredPostIds(thread: CleanThread, stored: CleanThread | undefined): CleanThread {
  if (!stored) return thread;
  const keyOf = ({ role, text }: Post): string => role + withoutShape(text);
  const [before, now] = [stored, thread].map(({ posts }) => new Set(posts.map(({ id }) => id)));
  const freed = new Map(stored.posts.filter(({ id }) => !now!.has(id)).map((post) => [keyOf(post), post.id]));
  const posts = thread.posts.map((post) => {
    if (before!.has(post.id)) return post;
    const key = keyOf(post);
    const id = freed.get(key) ?? post.id;
    freed.delete(key);
    return { ...post, id };
  });
  return { ...thread, posts };
}
