import { QuothError } from "../core/errors.ts";
import { findFormerSection } from "../ingest/pipeline/former-sections.ts";
import type { StoredThread } from "../index/store/store.ts";
import { withLastWordCompleted } from "../search/completion.ts";
import type { Hit } from "../search/hit.ts";
import { topHits } from "../search/ranker.ts";
import { type ThreadView, toThreadView } from "../search/thread-view.ts";
import type { Answer, AskOptions, Message, Writer } from "./answer.ts";
import { type Planning, planMessage } from "./conversation/plan.ts";
import { unknownTagsReply } from "./conversation/unknown-tags.ts";
import { deliver } from "./delivery.ts";
import { checkHitCount, checkQuestion, DEFAULT_HITS, MAX_QUESTION } from "./limits.ts";
import { bestSentences } from "./quoting/compose.ts";
import { searchFor } from "./quoting/linked-sections.ts";
import { quotablePostsOf } from "./quoting/quotable-posts.ts";
import { readPosts } from "./reading/read-posts.ts";
import { followUpsOf, sectionsOf } from "./reply.ts";

const MOST_SUMMED_UP = 20;
const NO_SUCH_CHOICE = "No list in this chat has such a place. Ask the question in its own words.";
const INVITATION = "Ask a question about these documents, and Quoth will quote the answer.";

/** What the command line, the server, MCP, the library and the eval all call. */
export interface Assistant {
  /** Best first, one hit for each post. With `tags`, only threads that have at least one of them. With `typing`, the last word may be half a word. */
  search(request: { query: string; k?: number; tags?: string[]; typing?: boolean }): Promise<Hit[]>;
  ask(
    request: { question: string; history?: Message[]; tags?: string[] },
    options?: AskOptions,
  ): Promise<Answer>;
  /** Throws `not_found` if there is no such thread. */
  thread(threadId: string): Promise<ThreadView>;
  /** The sentences of a thread's answers that best answer a question, as an answer would choose them. */
  summarize(request: { question: string; threadId: string; sentences: number }): Promise<string[]>;
}

export function createAssistant({ writer, ...planning }: Planning & { writer?: Writer }): Assistant {
  const { store, embedder, reader, ranker } = planning;

  async function storedThread(threadId: string): Promise<StoredThread> {
    const [stored = (await findFormerSection(store, threadId))?.alone] = await store.threads([threadId]);
    if (!stored)
      throw new QuothError(
        "not_found",
        "There is no such thread. Its document may have changed or been removed.",
      );
    return stored;
  }

  return {
    async search({ query, k = DEFAULT_HITS, tags, typing }) {
      const typed = checkQuestion(query);
      const text = typing ? await withLastWordCompleted(store, embedder, typed) : typed;
      return topHits(await ranker.rank(text, { count: checkHitCount(k), tags }), k);
    },

    async ask({ question, history = [], tags }, options = {}) {
      const spokenBy = (speaker: Message["role"]): string[] =>
        history
          .filter(({ role, content }) => role === speaker && content.trim())
          .map(({ content }) => content.trim().slice(0, MAX_QUESTION).toWellFormed());
      const plan = await planMessage(planning, checkQuestion(question), spokenBy("user"), tags);
      options.signal?.throwIfAborted();

      function say(answer: string, found = false): Answer {
        options.onDelta?.(answer);
        return { answer, found, mode: "quoted", query: question, citations: [], related: [] };
      }
      if (plan.kind === "documents") return say(plan.listing.text, plan.listing.found);
      if (!("parts" in plan)) return say(plan.kind === "small talk" ? INVITATION : NO_SUCH_CHOICE);
      if (tags?.length && plan.parts[0]?.threads.length === 0 && (await store.totals()).threads > 0)
        return say(await unknownTagsReply(planning, question, tags));

      const answers = spokenBy("assistant");
      const sections = await sectionsOf(searchFor(ranker, tags), plan, answers);
      const answer = await deliver(sections, { question, history, writer }, options);
      const followUps = followUpsOf(sections, answer.answer, answers);
      return followUps.length > 0 ? { ...answer, followUps } : answer;
    },

    thread: async (threadId) => toThreadView(await storedThread(threadId)),

    async summarize({ question, threadId, sentences }) {
      const { query, threads } = await ranker.rank(checkQuestion(question), {
        count: 0,
        also: (await storedThread(threadId)).thread.id,
      });
      const asked = { question, terms: query.terms, reader };
      const posts = threads.flatMap(quotablePostsOf).slice(0, MOST_SUMMED_UP);
      const readings = await Promise.all(posts.map((post) => readPosts(asked, [post], 2)));
      return bestSentences(
        readings.flatMap((reading) => reading.posts),
        sentences,
      );
    },
  };
}
