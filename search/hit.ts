import { type Post, type PostDetails, type Role, withoutHints } from "../core/thread.ts";
import type { StoredThread } from "../index/store/store.ts";

/** A ranked post. */
export interface Hit extends Omit<PostDetails, "score" | "doubtful"> {
  threadId: string;
  postId: string;
  role: Role;
  title: string;
  /** Orders the hits of one search, and means nothing across searches. */
  score: number;
  /** The post as cleaned Markdown. */
  text: string;
  /** The document's name, ending in its file name. */
  source: string;
  /** The thread's id in its file. */
  ref?: string;
  tags: string[];
  /** The post's own score on its site. */
  votes?: number;
}

export function toHit({ thread, document }: StoredThread, post: Post, score: number): Hit {
  const { id, score: votes, doubtful, role, text, ...details } = withoutHints(post);
  return {
    threadId: thread.id,
    postId: id,
    role,
    title: thread.title,
    score: Math.round(score * 1e4) / 1e4,
    text,
    source: document.source,
    ref: thread.ref,
    // A copy, since the store remembers the thread, and a library's caller may change a hit.
    tags: [...thread.tags],
    ...details,
    ...(post.headings && { headings: [...post.headings] }),
    url: post.url ?? thread.url,
    votes,
  };
}
