import { setImmediate as nextTurn } from "node:timers/promises";
import { McpServer } from "@modelcontextprotocol/sdk/server/mcp.js";
import type { CallToolResult } from "@modelcontextprotocol/sdk/types.js";
import { z } from "zod";
import type { Assistant } from "../../answer/assistant.ts";
import { MAX_HITS, MAX_QUESTION } from "../../answer/limits.ts";
import { messageOf, QuothError } from "../../core/errors.ts";
import { quothVersion } from "../../core/version.ts";
import { asList, asText, asValue, lenient, optional } from "./arguments.ts";
import { shortHits } from "./short-hits.ts";

const READ_ONLY = { readOnlyHint: true, openWorldHint: false };
const text = lenient(z.string().min(1).max(MAX_QUESTION), asText);
const tags = optional(z.array(z.string()), asList).describe("Only threads with one of these tags.");

/** The tools give the same JSON as the HTTP API. `whenIdle` resolves once every call so far has its reply. */
export function createMcpServer({ assistant, warn }: { assistant: Assistant; warn(message: string): void }): {
  server: McpServer;
  whenIdle(): Promise<void>;
} {
  const server = new McpServer({ name: "quoth", version: quothVersion() });
  const open = new Set<Promise<unknown>>();

  /** A client puts the text into a model's context, so `forModel` may shorten it. */
  async function reply<Result extends object>(
    work: Promise<Result>,
    forModel = (result: Result): Result => result,
  ): Promise<CallToolResult> {
    open.add(work);
    try {
      const result = await work;
      return {
        content: [{ type: "text", text: JSON.stringify(forModel(result)) }],
        structuredContent: { ...(result as object) },
      };
    } catch (error) {
      if (!(error instanceof QuothError)) warn(messageOf(error));
      const message =
        error instanceof QuothError ? error.message : "Quoth failed on this call. Its log says why.";
      return { isError: true, content: [{ type: "text", text: message }] };
    } finally {
      open.delete(work);
    }
  }

  server.registerTool(
    "search",
    {
      title: "Search the threads",
      description:
        "Finds posts in the user's Q&A threads and documents, by meaning and by exact symbols or error text. Returns hits, best first, each with its source and a threadId. A text that ends in […] is an excerpt: read the whole thread with get_thread before you rely on it. The nearest posts are returned even if none answers the query, so use ask to learn whether one does.",
      inputSchema: {
        query: text.describe("A question, keywords or an error message."),
        k: optional(z.int().min(1).max(MAX_HITS), asValue).describe(
          "How many posts to return. 10 if not given.",
        ),
        tags,
        full: optional(z.boolean(), asValue).describe("True for whole posts in place of excerpts."),
      },
      annotations: READ_ONLY,
    },
    ({ full, ...request }) =>
      reply(
        assistant.search(request).then((hits) => ({ hits })),
        ({ hits }) => ({ hits: full ? hits : shortHits(hits, request.query) }),
      ),
  );

  server.registerTool(
    "ask",
    {
      title: "Ask the threads",
      description:
        "Answers a question from the user's Q&A threads and documents. The [n] markers in the answer refer to its citations. If found is false, the documents do not answer it: say so. If certainty is unsure, the answer is only from the nearest thread and may be about something else, and missing has the question's words that this thread lacks. Do not pass an unsure answer on as fact: check it with get_thread, or tell the user that it is unsure.",
      inputSchema: { question: text.describe("A question that makes sense by itself."), tags },
      annotations: READ_ONLY,
    },
    (request, { signal }) => reply(assistant.ask(request, { signal })),
  );

  server.registerTool(
    "get_thread",
    {
      title: "Read a thread",
      description:
        "Returns a whole thread: its question and all of its answers, uncut. Use it to read on from an excerpt, or to check an unsure answer.",
      inputSchema: { threadId: lenient(z.string(), asText).describe("From a hit or a citation.") },
      annotations: READ_ONLY,
    },
    ({ threadId }) => reply(assistant.thread(threadId)),
  );

  return {
    server,
    async whenIdle() {
      await nextTurn();
      await Promise.allSettled(open);
      await nextTurn();
    },
  };
}
