import type { Post } from "../core/thread.ts";
import type { StoredThread } from "../index/store/store.ts";

const QUESTION_SAMPLE = 80;

/** Without what a copy may differ in: fences, spacing, quotation marks, and `@` for `#`. */
function squash(text: string): string {
  return text
    .replace(/^ {0,12}(```|~~~).*$/gm, "")
    .replace(/[\s>]+/g, "")
    .replaceAll("@", "#");
}

interface Shown {
  documentId: string;
  text: string;
  /** The middle of the question, or the title if that is all: one copy's first line may be the other's title. */
  asked: string;
}

/**
 * Call the result with each thread, best first. It tells which of that thread's posts were already shown
 * from another file's copy of it. Text that only this copy has is never hidden.
 */
export function createCopyFinder(): (stored: StoredThread) => (post: Post) => boolean {
  const shown: Shown[] = [];
  return ({ thread, document }) => {
    const texts = new Map(thread.posts.map((post) => [post, squash(post.text)]));
    const [question = ""] = texts.values();
    const from = Math.max(0, (question.length - QUESTION_SAMPLE) >> 1);
    const own = {
      documentId: document.id,
      text: squash(thread.title) + [...texts.values()].join(""),
      asked: question.slice(from, from + QUESTION_SAMPLE) || thread.title,
    };
    const holds = (one: Shown, other: Shown): boolean =>
      one.asked === other.asked ||
      (other.asked.length >= QUESTION_SAMPLE / 2 && one.text.includes(other.asked));
    const copies = shown.filter(
      (other) => other.documentId !== own.documentId && (holds(other, own) || holds(own, other)),
    );
    shown.push(own);
    return (post) => copies.some((copy) => copy.text.includes(texts.get(post) ?? ""));
  };
}
