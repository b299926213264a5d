import { QuothError } from "../../../core/errors.ts";
import { findFormerSection } from "../../../ingest/pipeline/former-sections.ts";
import type { Store } from "../../../index/store/store.ts";

/** A post as an eval question names it. */
type CitedPost = { thread: string } | { file: string; startLine: number; endLine: number };

/** A verdict as it is stored. It names places rather than posts, whose ids change with their text. */
export interface Feedback {
  id: string;
  time: string;
  question: string;
  after?: string;
  verdict: "right" | "wrong";
  /** What the answer cited, best first. Empty for a refusal. */
  cited: CitedPost[];
}

export async function citedPostsOf(store: Store, postIds: string[]): Promise<CitedPost[]> {
  // A post's id starts with its thread's.
  const ids = postIds.map((postId) => postId.split("-", 1).join());
  const threads = await store.threads(ids);
  for (const id of new Set(ids.filter((one) => threads.every(({ thread }) => thread.id !== one)))) {
    const former = await findFormerSection(store, id);
    if (former) threads.push(former.alone);
  }
  const places = postIds.map((postId): CitedPost => {
    for (const { thread, document } of threads) {
      const post = thread.posts.find(({ id }) => id === postId);
      if (!post) continue;
      const { startLine, endLine } = post;
      return startLine && endLine
        ? { file: document.source, startLine, endLine }
        : { thread: thread.ref ?? thread.id };
    }
    throw new QuothError("not_found", "A cited post has changed or been removed. Ask the question again.");
  });
  return [...new Map(places.map((place) => [JSON.stringify(place), place])).values()];
}

/** The store's verdicts as eval questions, oldest first. */
export async function feedbackQuestions(store: Store): Promise<object[]> {
  const records = (await store.records("feedback")) as Feedback[];
  for (const place of records.flatMap(({ cited }) => cited)) {
    if ("thread" in place && (await store.threads([place.thread])).length === 0)
      place.thread = (await findFormerSection(store, place.thread))?.article.thread.id ?? place.thread;
  }
  return records
    .sort((a, b) => a.time.localeCompare(b.time))
    .map(({ id, question, after, verdict, cited }) =>
      verdict === "right"
        ? { id, kind: "feedback-right", question, after, relevant: cited }
        : // Alone, an empty `relevant` would say that the question must be refused.
          { id, kind: "feedback-wrong", question, after, relevant: [], wrong: cited },
    );
}
