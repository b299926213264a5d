import type { MiddlewareHandler } from "hono";
import type { Env } from "./context.ts";

const MAX_LOGGED_PATH = 200;

export interface LogEntry {
  time: string;
  method: string;
  path: string;
  status: number;
  ms: number;
  error?: string;
  question?: string;
}

/** The status that proxies log for a client that left before the reply ended. */
const CLIENT_LEFT = 499;

/** Follows a request to the end of its reply, which for a stream is long after its handler has returned. */
export function followRequests(options: {
  log(entry: LogEntry): void;
  logQuestions?: boolean;
}): MiddlewareHandler<Env> {
  return async (c, next) => {
    const { outgoing } = c.env;
    const [time, started] = [new Date().toISOString(), performance.now()];
    const leaving = new AbortController();
    c.set("signal", leaving.signal);
    c.set("noted", {});
    outgoing.once("close", () => {
      if (!outgoing.writableEnded) leaving.abort();
      const { error, question } = c.var.noted;
      options.log({
        time,
        method: c.req.method,
        path: c.req.path.slice(0, MAX_LOGGED_PATH),
        status: outgoing.writableEnded ? outgoing.statusCode : CLIENT_LEFT,
        ms: Math.round(performance.now() - started),
        error,
        question: options.logQuestions ? question : undefined,
      });
    });
    await next();
  };
}
