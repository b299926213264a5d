import { codeOf, messageOf } from "../../core/errors.ts";
import type { ServerReply } from "./clients.ts";
import type { Generation } from "./settings.ts";

const MOST_DETAIL = 200;
/** OpenAI's code, which comes with a 429 as a rate limit does, and Anthropic's words, which come with a 400. */
const SPENT_QUOTA = /insufficient_quota|credit balance/i;
const TOO_LONG = /context[ _](?:length|size|window)|prompt is too long/i;
/** Ollama's words, on its own routes and on its OpenAI ones. */
const NOT_PULLED = /model \\?["'].{1,200}["'] not found/;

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

export function overflow(sign: string): ModelFailure {
  return new ModelFailure(
    "had no room for the whole prompt",
    `${sign} Lower --llm-budget, or give the model more context.`,
  );
}

function rootMessage(error: unknown): string {
  if (error instanceof Error && error.cause instanceof Error) return rootMessage(error.cause);
  return codeOf(error) ?? messageOf(error);
}

function messageIn(body: string): string {
  try {
    const { error, message } = JSON.parse(body) as { error?: { message?: unknown }; message?: unknown };
    return [error?.message, error, message].find((one) => typeof one === "string") ?? body;
  } catch {
    return body;
  }
}

/** `Retry-After` is a number of seconds or a date. */
function waitOf(headers: Headers): number {
  const given = headers.get("retry-after") ?? "";
  const ms = Number.isNaN(Number(given)) ? Date.parse(given) - Date.now() : Number(given) * 1000;
  return ms > 0 ? ms : 0;
}

function hintFor404({ provider, model }: Generation, body: string): string {
  if (NOT_PULLED.test(body))
    return `Run "ollama pull ${model}", or check the model's name with "ollama list".`;
  return provider === "openai"
    ? "Check the model's name, and whether --llm-url should end in /v1."
    : "Check the model's name, and that --llm-url does not end in /v1.";
}

/** `reply` is the server's, if it gave one. */
export function failureOf(
  error: unknown,
  reply: ServerReply | undefined,
  server: Generation & { mayUseProxy: boolean },
): ModelFailure {
  const { key, mayUseProxy } = server;
  const said = (text: string): string =>
    (key ? text.replaceAll(key, "…") : text).replace(/\s+/g, " ").slice(0, MOST_DETAIL);
  if (!reply)
    return new ModelFailure(
      "could not be reached",
      `${said(rootMessage(error))}. Start the server, or check --llm-url${mayUseProxy ? ", HTTPS_PROXY and NO_PROXY" : ""}.`,
      0,
    );

  const { status, headers, body } = reply;
  if (body === undefined) {
    const cause = said(rootMessage(error));
    return TOO_LONG.test(messageOf(error))
      ? overflow(`"${said(messageOf(error))}".`)
      : new ModelFailure("broke off", cause, 0);
  }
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

  const told = `HTTP ${status}, "${said(messageIn(body))}".`;
  if (status === 402 || SPENT_QUOTA.test(body))
    return new ModelFailure(
      "has used up its quota",
      `${told} Add credit to the account, or raise its limit.`,
    );
  if (status === 413 || TOO_LONG.test(body)) return overflow(told);
  if (status === 404) return new ModelFailure("failed", `${told} ${hintFor404(server, body)}`);
  const mayPass = status === 408 || status === 429 || status >= 500;
  return new ModelFailure(
    status === 429 ? "is rate-limited" : "failed",
    told,
    mayPass ? waitOf(headers) : undefined,
  );
}
