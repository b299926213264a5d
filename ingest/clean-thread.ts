import { digest } from "../core/digest.ts";
import { withoutTerminalCodes } from "../core/terminal-codes.ts";
import {
  type CleanThread,
  type Post,
  type Role,
  sharedHeadings,
  type Thread,
  type ThreadPost,
  withoutHints,
} from "../core/thread.ts";
import { toMarkdown } from "./markup/to-markdown.ts";
import { titleFromPosts } from "./title.ts";

/** Makes ids from content, so that they survive edits elsewhere. Repeats are told apart by their order. */
export function createIdMaker(scope: string, length: number): (identity: unknown) => string {
  const seen = new Map<string, number>();
  return (identity) => {
    const id = digest(length, scope, identity);
    const repeats = seen.get(id) ?? 0;
    seen.set(id, repeats + 1);
    return repeats === 0 ? id : digest(length, id, repeats);
  };
}

/** What makes a thread the same thread after its answers have changed. */
export function threadIdentity(thread: Thread): unknown {
  const { id, section, answers } = thread;
  if (id === undefined && section && answers[0]?.headings) return ["article", sharedHeadings(answers)];
  return id ?? [thread.key ?? thread.title, thread.key ?? thread.question.body];
}

export function cleanThread(thread: Thread, id: string): CleanThread {
  const postId = createIdMaker(id, 8);
  const clean = ({ body, ...details }: ThreadPost, role: Role): Post => {
    const text = toMarkdown(body, thread.format).toWellFormed();
    return { id: `${id}-${postId([role, text])}`, role, text, ...details };
  };
  const posts = [clean(thread.question, "question"), ...thread.answers.map((post) => clean(post, "answer"))];
  return {
    id,
    ref: thread.id,
    title: withoutTerminalCodes(thread.title ?? "").trim() || titleFromPosts(posts.map(({ text }) => text)),
    url: thread.url,
    tags: [...new Set(thread.tags?.map((tag) => tag.toLowerCase()))],
    section: thread.section,
    posts,
  };
}

/** The form for a threads file, which reads back as the same thread. */
export function toThread({ ref, title, url, tags, section, posts }: CleanThread): Thread {
  const [question = { body: "" }, ...answers] = posts
    .map(withoutHints)
    .map(({ id, role, text, ...details }) => ({
      body: text,
      ...details,
    }));
  // A post that speaks of HTML tags would have them converted a second time if it were read as Markdown.
  const format = posts.every(({ text }) => toMarkdown(text, "markdown") === text) ? "markdown" : "text";
  return { id: ref, title, url, tags, format, section, question, answers };
}
