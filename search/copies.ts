import { memoised } from "../core/memoised.ts";
import type { Post } from "../core/thread.ts";
import type { StoredThread } from "../index/store/store.ts";
import { withoutFences } from "../text/fences.ts";

const QUESTION_SAMPLE = 80;

/** Without what a copy may differ in: fences, spacing, quotation marks, and `@` for `#`. */
function squash(text: string): string {
  return withoutFences(text)
    .replace(/[\s>]+/g, "")
    .replaceAll("@", "#");
}

interface Copy {
  text: string;
  /** The middle of the question, or the title if that is all: one copy's first line may be the other's title. */
  asked: string;
}

const copyOf = memoised(({ thread }: StoredThread): Copy => {
  const texts = thread.posts.map(({ text }) => squash(text));
  const [question = ""] = texts;
  const from = Math.max(0, (question.length - QUESTION_SAMPLE) >> 1);
  return {
    text: squash(thread.title) + texts.join(""),
    asked: question.slice(from, from + QUESTION_SAMPLE) || thread.title,
  };
});

function holds(one: Copy, other: Copy): boolean {
  return (
    one.asked === other.asked || (other.asked.length >= QUESTION_SAMPLE / 2 && one.text.includes(other.asked))
  );
}

/**
 * Call the result with each thread, best first. It tells which of that thread's posts were already shown
 * from another file's copy of it. Text that only this copy has is never hidden.
 */
export function createCopyFinder(): (stored: StoredThread) => (post: Post) => boolean {
  const shown: StoredThread[] = [];
  return (stored) => {
    const copies = shown
      .filter(({ document }) => document.id !== stored.document.id)
      .map(copyOf)
      .filter((other) => holds(other, copyOf(stored)) || holds(copyOf(stored), other));
    shown.push(stored);
    return (post) => copies.some((copy) => copy.text.includes(squash(post.text)));
  };
}
