import { setTimeout as sleep } from "node:timers/promises";
import { Client, errors } from "@opensearch-project/opensearch";
import { messageOf } from "../../../core/errors.ts";
import type { ClusterAddress } from "./address.ts";
import { type Cause, notOpenSearch, PassingFailure, refusal, unreachable } from "./failures.ts";

/** In milliseconds: how long one reply may take, and for how long a failed request is sent again. */
const PACES = {
  health: { timeout: 5000, patience: 500 },
  read: { timeout: 15_000, patience: 2000 },
  /** Outlasts the election and the promotion of replicas that follow the loss of a node. */
  write: { timeout: 120_000, patience: 90_000 },
};
const FIRST_PAUSE_MS = 50;
const LONGEST_PAUSE_MS = 5000;

export type Pace = keyof typeof PACES;

export interface Request {
  method: "GET" | "POST" | "PUT" | "DELETE";
  path: string;
  query?: Record<string, string | number | boolean>;
  body?: object;
  /** A body of one JSON value a line. */
  lines?: string[];
  /** The types of error that are a result, and come back as the reply's `error`. */
  expected?: string[];
}

export type Send = <Reply>(request: Request) => Promise<Reply & { error?: Cause }>;

export interface Connection {
  /** Runs `work` again, after growing pauses, while it throws a `PassingFailure`. It must be safe to repeat. */
  persist<T>(pace: Pace, work: (send: Send) => Promise<T>): Promise<T>;
  close(): Promise<void>;
}

/** Random, so that writers that collided once do not collide again. */
function backOff(attempt: number): Promise<void> {
  return sleep(Math.min(LONGEST_PAUSE_MS, FIRST_PAUSE_MS * 2 ** attempt) * (0.5 + Math.random() / 2));
}

export function connect({ nodes, auth, ca }: ClusterAddress): Connection {
  // The client takes turns among the nodes and passes over dead ones. Its own retries do not pause, nor know 429.
  const client = new Client({ nodes, auth, ssl: ca ? { ca } : undefined, maxRetries: 0 });

  async function replyTo(request: Request, requestTimeout: number): Promise<unknown> {
    const { method, path, query, body, lines, expected = [] } = request;
    const bulkBody = lines && `${lines.join("\n")}\n`;
    try {
      const parameters = { method, path, querystring: query, body, bulkBody };
      return (await client.transport.request(parameters, { requestTimeout })).body;
    } catch (error) {
      // The client's error is never kept as a cause: it holds the connection, and so the credentials.
      if (!(error instanceof errors.ResponseError)) throw unreachable(messageOf(error));
      const reply = error.body as { error?: Cause; result?: string } | undefined;
      if (reply?.result === "not_found" || expected.includes(reply?.error?.type ?? "")) return reply;
      throw refusal(error.statusCode, reply?.error);
    }
  }

  return {
    async persist(pace, work) {
      const { timeout, patience } = PACES[pace];
      const send: Send = async <Reply>(request: Request) => {
        const reply = await replyTo(request, timeout);
        if (typeof reply !== "object" || reply === null) throw notOpenSearch();
        return reply as Reply & { error?: Cause };
      };
      const deadline = Date.now() + patience;
      for (let attempt = 1; ; attempt++) {
        try {
          return await work(send);
        } catch (error) {
          const hasUntriedNodes = attempt < nodes.length;
          const mayRetry = Date.now() < deadline || (hasUntriedNodes && pace !== "health");
          if (!(error instanceof PassingFailure && mayRetry)) throw error;
          if (!hasUntriedNodes) await backOff(attempt - nodes.length);
        }
      }
    },
    close: () => client.close(),
  };
}
