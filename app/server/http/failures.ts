import { HTTPException } from "hono/http-exception";
import { type ErrorCode, messageOf, QuothError } from "../../../core/errors.ts";
import type { RequestContext } from "./context.ts";
import { RETRY_AFTER_SECONDS } from "./limits.ts";

const STATUS = {
  invalid_request: 400,
  unauthorized: 401,
  forbidden: 403,
  not_found: 404,
  too_large: 413,
  unsupported_file: 415,
  bad_file: 422,
  busy: 429,
  bad_store: 500,
  internal: 500,
  unavailable: 503,
} as const satisfies Record<ErrorCode, number> & Record<string, number>;

export interface Failure {
  code: keyof typeof STATUS;
  message: string;
}

/** A request that the server itself turns away. */
export class Rejection extends Error {
  constructor(
    readonly code: "unauthorized" | "forbidden" | "busy",
    message: string,
  ) {
    super(message);
  }
}

/** What a client is told of an error. The text of an unforeseen one goes only to the log. */
export function failureOf(c: RequestContext, error: unknown): Failure {
  const { noted, signal, withoutPaths } = c.var;
  if (error instanceof QuothError || error instanceof Rejection) {
    noted.error = STATUS[error.code] >= 500 ? error.message : error.code;
    return { code: error.code, message: withoutPaths(error.message) };
  }
  if (error instanceof HTTPException && error.status === 400) {
    noted.error = "invalid_request";
    return { code: "invalid_request", message: "The body is not valid JSON. Check its quotes and commas." };
  }
  if (!signal.aborted) noted.error = messageOf(error);
  return { code: "internal", message: "Quoth failed on this request. The server's log says why." };
}

export function inOpenAiShape({ code, message }: Failure): object {
  const status = STATUS[code];
  const type = status >= 500 ? "server_error" : status === 429 ? "rate_limit_error" : "invalid_request_error";
  return { message, type, param: null, code };
}

export function failureReply(c: RequestContext, failure: Failure, more: object = {}): Response {
  const status = STATUS[failure.code];
  if (status === 429 || status === 503) c.header("Retry-After", String(RETRY_AFTER_SECONDS));
  if (status === 401) c.header("WWW-Authenticate", "Bearer");
  return c.json({ error: c.req.path.startsWith("/v1/") ? inOpenAiShape(failure) : failure, ...more }, status);
}
