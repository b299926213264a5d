import { codeOf, messageOf } from "../../core/errors.ts";

const MOST_DETAIL = 200;

/**
 * Why a model gave no whole reply. `message` is for the reader of the answer, and holds nothing that the server
 * said. `detail` is for the log of whoever runs Quoth. There is no `cause`, since a client's error may hold a key.
 */
export class ModelFailure extends Error {
  constructor(
    message: string,
    readonly detail: string,
    /** When another try is worth making. Undefined if it is not. */
    readonly retryAfterMs?: number,
  ) {
    super(message);
  }
}

function rootMessage(error: unknown): string {
  if (error instanceof Error && error.cause instanceof Error) return rootMessage(error.cause);
  return codeOf(error) ?? messageOf(error);
}

/** `response` is the server's, if it gave one. */
export function failureOf(
  error: unknown,
  response: Response | undefined,
  key: string | undefined,
): ModelFailure {
  const said = (text: string): string =>
    (key ? text.replaceAll(key, "…") : text).replace(/\s+/g, " ").slice(0, MOST_DETAIL);
  if (!response)
    return new ModelFailure(
      "could not be reached",
      `${said(rootMessage(error))}. Start the server, or check --llm-url.`,
      0,
    );

  const { status, ok, headers } = response;
  if (ok) return new ModelFailure("broke off", said(rootMessage(error)), 0);
  // A refusal tends to quote a part of the key.
  if (status === 401 || status === 403)
    return new ModelFailure(
      "refused the request",
      `HTTP ${status}. Check the key. A server named with --llm-url is sent only QUOTH_LLM_KEY.`,
    );
  if (status < 400)
    return new ModelFailure(
      "failed",
      `HTTP ${status}. Quoth follows no redirect: give the final address as --llm-url.`,
    );

  const hint = status === 404 ? " Check the model's name, and whether --llm-url should end in /v1." : "";
  const mayPass = status === 408 || status === 429 || status >= 500;
  return new ModelFailure(
    status === 429 ? "is rate-limited" : "failed",
    `HTTP ${status}, "${said(messageOf(error))}".${hint}`,
    mayPass ? (Number(headers.get("retry-after")) || 0) * 1000 : undefined,
  );
}
