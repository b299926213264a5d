import { type Post, type PostHints, withoutHints } from "../core/thread.ts";
import type { StoredThread } from "../index/store/store.ts";

export interface PostView extends Omit<Post, "id" | "score" | keyof PostHints> {
  postId: string;
  votes?: number;
}

/** A whole thread, in the words that hits use. */
export interface ThreadView {
  threadId: string;
  documentId: string;
  title: string;
  source: string;
  ref?: string;
  url?: string;
  tags: string[];
  /** The question first. An article has only its sections. */
  posts: PostView[];
}

export function toThreadView({ thread, document }: StoredThread): ThreadView {
  const { id, title, ref, url, tags, section, posts } = thread;
  return {
    ...{ threadId: id, documentId: document.id, title, source: document.source, ref, url, tags },
    posts: posts
      .slice(section ? 1 : 0)
      .map(withoutHints)
      .map(({ id: postId, score: votes, ...post }) => ({ postId, ...post, votes })),
  };
}
