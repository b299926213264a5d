import { QuothError } from "../core/errors.ts";
import { meanDirection } from "../core/vectors.ts";
import type { Store, StoredThread } from "../index/store/store.ts";
import type { Embedder } from "../models/embedding/embedder.ts";
import type { Hit } from "../search/hit.ts";
import { parseQuery } from "../search/query.ts";
import { hitsOf, type Ranker, topHits } from "../search/ranker.ts";
import { type ThreadView, toThreadView } from "../search/thread-view.ts";
import type { Answer, AskOptions, Message, Writer } from "./answer.ts";
import { resolveTurn, type Turn } from "./conversation/follow-up.ts";
import { withoutSmallTalk } from "./conversation/small-talk.ts";
import { retrieve } from "./judging/retrieval.ts";
import { checkHitCount, checkQuestion, DEFAULT_HITS, MAX_QUESTION } from "./limits.ts";
import { composeAnswer } from "./quoting/compose.ts";
import { quotablePostsOf, postsOnSubject } from "./quoting/quotable-posts.ts";
import { bestSentences } from "./quoting/summary.ts";
import type { Focus } from "./quoting/valuation.ts";

const RELATED_THREADS = 3;
const INVITATION = "Ask a question about these documents, and Quoth will quote the answer.";

/** What the command line, the server, MCP, the library and the eval all call. */
export interface Assistant {
  /** Best first, one hit for each post. With `tags`, only threads that have at least one of them. */
  search(request: { query: string; k?: number; tags?: string[] }): Promise<Hit[]>;
  ask(
    request: { question: string; history?: Message[]; tags?: string[] },
    options?: AskOptions,
  ): Promise<Answer>;
  /** Throws `not_found` if there is no such thread. */
  thread(threadId: string): Promise<ThreadView>;
  /** The sentences of a thread's answers that best answer a question, as an answer would choose them. */
  summarize(request: { question: string; threadId: string; sentences: number }): Promise<string[]>;
}

function refusal({ threads: [nearest], best, confidence, followUp }: Turn): string {
  if (!nearest) return "There are no documents to answer from.";
  if (confidence >= 0 && quotablePostsOf(nearest).length === 0)
    return "A thread in these documents asks this, but it has no answer.";
  if (followUp && best) return "These documents say nothing more about that.";
  return "The answer is not in these documents.";
}

/** A follow-up's sentences are chosen for what it adds, with the subject only as a tie-breaker. */
function focusOf({ query, followUp }: Turn): Focus {
  return followUp
    ? { terms: followUp.terms, vector: meanDirection([followUp.vector, followUp.vector, query.vector]) }
    : query;
}

export function createAssistant(parts: {
  store: Store;
  embedder: Embedder;
  ranker: Ranker;
  writer?: Writer;
}): Assistant {
  const { store, embedder, ranker, writer } = parts;

  async function storedThread(threadId: string): Promise<StoredThread> {
    const [stored] = await store.threads([threadId]);
    if (!stored)
      throw new QuothError(
        "not_found",
        "There is no such thread. Its document may have changed or been removed.",
      );
    return stored;
  }

  return {
    async search({ query, k = DEFAULT_HITS, tags }) {
      return topHits(await ranker.rank(checkQuestion(query), { count: checkHitCount(k), tags }), k);
    },

    async ask({ question, history = [], tags }, options = {}) {
      const spokenBy = (speaker: Message["role"]): string[] =>
        history
          .filter(({ role, content }) => role === speaker && content.trim())
          .map(({ content }) => content.trim().slice(0, MAX_QUESTION));
      const message = withoutSmallTalk(checkQuestion(question));
      if (!message) {
        options.onDelta?.(INVITATION);
        return {
          answer: INVITATION,
          found: false,
          mode: "quoted",
          query: question,
          citations: [],
          related: [],
        };
      }
      const earlier = spokenBy("user").map(withoutSmallTalk).filter(Boolean);
      const turn = await resolveTurn(message, earlier, (text) => retrieve(ranker, text, tags));
      options.signal?.throwIfAborted();

      const { best, threads } = turn;
      const sources = best
        ? postsOnSubject(
            best,
            threads.filter((thread) => thread !== best),
          )
        : [];
      const composed = await composeAnswer(
        embedder,
        focusOf(turn),
        sources,
        turn.followUp && spokenBy("assistant").join("\n"),
      );
      const citations = composed?.citations ?? [];
      const nearest = threads.map((thread) => hitsOf(thread)[0] as Hit);
      const quoted: Answer = {
        answer: composed?.text ?? refusal(turn),
        found: composed !== undefined,
        mode: "quoted",
        query: turn.query.text,
        citations,
        related: nearest
          .filter((hit) => citations.every(({ threadId }) => threadId !== hit.threadId))
          .slice(0, RELATED_THREADS),
      };
      if (writer && quoted.found) {
        const uncited = sources.filter(({ hit }) => citations.every(({ postId }) => postId !== hit.postId));
        const hits = [...citations.map(({ n, quotes, ...hit }) => hit), ...uncited.map(({ hit }) => hit)];
        return writer({ question, history, sources: hits, quoted }, options);
      }
      for (const paragraph of quoted.answer.split(/(?<=\n\n)/)) options.onDelta?.(paragraph);
      return quoted;
    },

    thread: async (threadId) => toThreadView(await storedThread(threadId)),

    async summarize({ question, threadId, sentences }) {
      const focus = await parseQuery(store, embedder, checkQuestion(question));
      return bestSentences(embedder, focus, (await storedThread(threadId)).thread, sentences);
    },
  };
}
