import { MAX_QUESTION } from "../../answer/limits.ts";
import { digest } from "../../core/digest.ts";
import { QuothError } from "../../core/errors.ts";
import type { Thread } from "../../core/thread.ts";
import type { Store } from "../../index/store/store.ts";
import { toThread } from "../../ingest/clean-thread.ts";
import { titleFromPosts } from "../../ingest/title.ts";
import { bareText } from "../scoring/matching.ts";
import { allThreads } from "../stored-documents.ts";
import type { Question } from "./questions.ts";
import { writeThreadsFile } from "./threads-file.ts";

const MAX_TITLES = 300;

/**
 * A question from each title that can tell something. One that stands in its thread's text, or was derived
 * from it, cannot. Headings, which have no question below them, are asked only if there is nothing else.
 */
export async function titleQuestions(store: Store): Promise<Question[]> {
  const byTitle = new Map<string, Question>();
  const givenAway = new Set<string>();
  for await (const { thread } of allThreads(store)) {
    const { id, title, posts } = thread;
    const bare = bareText(title);
    const isDerived = title === titleFromPosts(posts.map(({ text }) => text));
    if (isDerived || posts.some(({ text }) => bareText(text).includes(bare))) givenAway.add(bare);
    if (posts.length < 2) continue;
    const question = byTitle.get(bare) ?? {
      id: digest(8, bare),
      kind: posts[0]?.text ? "title" : "heading",
      question: title.slice(0, MAX_QUESTION),
      relevant: [],
    };
    question.relevant.push({ thread: id });
    byTitle.set(bare, question);
  }
  const usable = [...byTitle].flatMap(([bare, question]) => (givenAway.has(bare) ? [] : [question]));
  if (usable.length === 0) {
    throw new QuothError(
      "not_found",
      "No answered thread has a title apart from its text, so there is nothing to ask. Give questions with --questions.",
    );
  }
  const titles = usable.filter(({ kind }) => kind === "title");
  // An id is a hash of its title, so the sample is even, and the same in every run.
  return (titles.length > 0 ? titles : usable).sort((a, b) => (a.id < b.id ? -1 : 1)).slice(0, MAX_TITLES);
}

/** Writes the threads with no titles and their stored ids, and gives `copy` their vectors, so that answers are not embedded again. */
export async function writeUntitled(store: Store, copy: Store, path: string): Promise<void> {
  async function* untitled(): AsyncGenerator<Thread> {
    for await (const { thread, passages } of allThreads(store)) {
      const ofAnswers = passages.filter(({ post }) => post > 0);
      await copy.saveVectors(new Map(ofAnswers.map(({ key, vector }) => [key, vector])));
      if (thread.posts.some(({ text }) => text))
        yield { ...toThread(thread), id: thread.id, title: undefined };
    }
  }
  await writeThreadsFile(path, untitled());
}
