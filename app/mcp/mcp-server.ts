import { setImmediate as nextTurn } from "node:timers/promises";
import { McpServer } from "@modelcontextprotocol/sdk/server/mcp.js";
import type { CallToolResult } from "@modelcontextprotocol/sdk/types.js";
import { z } from "zod";
import type { Assistant } from "../../answer/assistant.ts";
import { MAX_HITS, MAX_QUESTION } from "../../answer/limits.ts";
import { messageOf, QuothError } from "../../core/errors.ts";
import { quothVersion } from "../../core/version.ts";

const READ_ONLY = { readOnlyHint: true, openWorldHint: false };
const text = z.string().min(1).max(MAX_QUESTION);
const tags = z.array(z.string()).optional().describe("Only threads with one of these tags.");

/** The tools give the same JSON as the HTTP API. `whenIdle` resolves once every call so far has its reply. */
export function createMcpServer({ assistant, warn }: { assistant: Assistant; warn(message: string): void }): {
  server: McpServer;
  whenIdle(): Promise<void>;
} {
  const server = new McpServer({ name: "quoth", version: quothVersion() });
  const open = new Set<Promise<unknown>>();

  async function reply(work: Promise<object>): Promise<CallToolResult> {
    open.add(work);
    try {
      const result = await work;
      return { content: [{ type: "text", text: JSON.stringify(result) }], structuredContent: { ...result } };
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
        "Finds posts in the user's Q&A threads and documents, by meaning and by exact symbols or error text. Returns hits, best first, each with the post's whole text, its source and a threadId for get_thread.",
      inputSchema: {
        query: text.describe("A question, keywords or an error message."),
        k: z.int().min(1).max(MAX_HITS).optional().describe("How many posts to return. 10 if not given."),
        tags,
      },
      annotations: READ_ONLY,
    },
    (request) => reply(assistant.search(request).then((hits) => ({ hits }))),
  );

  server.registerTool(
    "ask",
    {
      title: "Ask the threads",
      description:
        "Answers a question from the user's Q&A threads and documents. The [n] markers in the answer refer to its citations. If found is false, the documents do not answer it. If certainty is unsure, the answer is only the nearest one and may not answer it: missing has the words that its thread lacks.",
      inputSchema: { question: text.describe("A question that makes sense by itself."), tags },
      annotations: READ_ONLY,
    },
    (request, { signal }) => reply(assistant.ask(request, { signal })),
  );

  server.registerTool(
    "get_thread",
    {
      title: "Read a thread",
      description: "Returns a whole thread: its question and all of its answers.",
      inputSchema: { threadId: z.string().describe("From a hit or a citation.") },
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
