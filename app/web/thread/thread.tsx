import type { VNode } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { sharedHeadings, titlePath } from "../../../core/thread.ts";
import type { PostView, ThreadView } from "../../../search/thread-view.ts";
import { loadRenderer, Markdown } from "../markdown/markdown.tsx";
import { Button } from "../parts/button.tsx";
import { PostDetails } from "../parts/post-details.tsx";
import { copy } from "../parts/take-away.ts";
import { address } from "../route.ts";

export function copyAddress(...ids: string[]): void {
  void copy(new URL(address(["thread", ...ids].join("/")), location.href).href, "Link copied");
}

/** Brings a post's top into view, or its first quoted words if they would then be out of sight. */
function scrollToPost(post: Element): void {
  post.scrollIntoView({ block: "start" });
  const mark = post.querySelector("mark");
  if (mark && mark.getBoundingClientRect().top > innerHeight * 0.7) mark.scrollIntoView({ block: "center" });
}

interface ThreadProps {
  thread: ThreadView;
  /** The post to scroll to. */
  postId?: string;
  /** By post. */
  quotes?: Map<string, string[]>;
  Heading: "h1" | "h2";
}

export function Thread({ thread, postId, quotes, Heading }: ThreadProps): VNode {
  const { threadId, title, source, url, tags, posts } = thread;
  const root = useRef<HTMLDivElement>(null);
  const answers = posts.filter(({ role }) => role === "answer");
  const shared = sharedHeadings(posts);
  const isGone = postId && !posts.some((post) => post.postId === postId);

  useEffect(() => {
    const current = root.current?.querySelector(".post[aria-current=true]");
    if (current) scrollToPost(current);
  }, [threadId, postId, quotes, loadRenderer()]);

  function nameOf(post: PostView): string {
    if (post.role === "question") return "Question";
    if (posts[0]?.role === "answer") return post.headings?.slice(shared.length).join(" › ") || "Section";
    return answers.length === 1 ? "Answer" : `Answer ${answers.indexOf(post) + 1} of ${answers.length}`;
  }

  return (
    <div class="thread" ref={root}>
      <header>
        <Heading dir="auto">{titlePath({ title, headings: shared })}</Heading>
        <p class="thread-source">
          <span>{source}</span>
          <PostDetails post={{ url }} linked />
        </p>
        {tags.length > 0 && (
          <p class="tags">
            {tags.map((tag) => (
              <a key={tag} class="tag" href={address("search", { tag })}>
                {tag}
              </a>
            ))}
          </p>
        )}
        {isGone && (
          <p class="note">That post has since been changed or removed. This is the thread as it is now.</p>
        )}
      </header>
      {posts
        .filter(({ text }) => text.trim())
        .map((post) => (
          <article key={post.postId} class="post" aria-current={post.postId === postId}>
            <header>
              <strong class="label">{nameOf(post)}</strong>
              <PostDetails post={post} linked />
              <Button
                icon="link"
                label="Copy link to this post"
                onClick={() => copyAddress(threadId, post.postId)}
              />
            </header>
            <Markdown text={post.text} quotes={quotes?.get(post.postId)} />
          </article>
        ))}
      {answers.length === 0 && <p class="note">Nobody has answered this.</p>}
    </div>
  );
}
