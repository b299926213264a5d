import type { Embedder } from "../index/embedding/embedder.ts";
import type { Hit } from "../index/ranking/hit.ts";
import { hitsOf, type Ranker, topHits } from "../index/ranking/ranker.ts";
import type { Store } from "../index/store/store.ts";
import { QuothError } from "../ingest/errors.ts";
import type { Answer, AskOptions, Message, Writer } from "./answer.ts";
import { checkHitCount, checkQuestion, DEFAULT_HITS } from "./limits.ts";
import { protectBrackets } from "./markers.ts";
import { splitBlocks } from "../ingest/blocks.ts";
import { type ThreadView, toThreadView } from "./thread-view.ts";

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

export function createAssistant({
  store,
  ranker,
  writer,
}: {
  store: Store;
  embedder: Embedder;
  ranker: Ranker;
  writer?: Writer;
}): Assistant {
  return {
    async search({ query, k = DEFAULT_HITS, tags }) {
      return topHits(await ranker.rank(checkQuestion(query), { count: checkHitCount(k), tags }), k);
    },
    async ask({ question, history = [], tags }, options = {}) {
      const query = checkQuestion(question);
      const { threads } = await ranker.rank(query, { count: 4, tags });
      const [best, ...others] = threads;
      const sources = best && best.score > 0.5 ? hitsOf(best).filter(({ role }) => role === "answer") : [];
      const quotes = splitBlocks(sources[0]?.text ?? "")
        .slice(0, 1)
        .map(({ text }) => text);
      const quoted: Answer = {
        answer: sources[0]
          ? `${protectBrackets(quotes.join(" "))} [1]`
          : "These documents do not answer that.",
        found: sources.length > 0,
        mode: "quoted",
        query,
        citations: sources.slice(0, 1).map((hit) => ({ ...hit, n: 1, quotes })),
        related: (sources.length > 0 ? others : threads).flatMap((thread) => hitsOf(thread).slice(0, 1)),
      };
      if (writer && quoted.found) return writer({ question, history, sources, quoted }, options);
      options.onDelta?.(quoted.answer);
      return quoted;
    },
    async thread(threadId) {
      const [stored] = await store.threads([threadId]);
      if (!stored)
        throw new QuothError(
          "not_found",
          "There is no such thread. Its document may have changed or been removed.",
        );
      return toThreadView(stored);
    },
    async summarize({ threadId, sentences }) {
      return (await this.thread(threadId)).posts
        .slice(1, sentences + 1)
        .map(({ text }) => splitBlocks(text)[0]?.text ?? "");
    },
  };
}
