import { signal } from "@preact/signals";
import { inBrowser } from "../storage.ts";

export const token = signal(inBrowser.read<string>("token"));
export const connection = signal<"open" | "lost" | "locked">("open");

export class Unreachable extends Error {
  constructor() {
    super("Quoth's server cannot be reached.");
    connection.value = "lost";
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function authorization(): Record<string, string> {
  return token.value ? { Authorization: `Bearer ${token.value}` } : {};
}

/** The error for a reply that is no success. A proxy's own reply has no `error` in it. */
export function refusal(status: number, body: unknown, retryAfter: string | null): Error {
  const message = (body as { error?: { message?: string } } | null)?.error?.message;
  if (status === 401) connection.value = "locked";
  if (!message && status >= 502 && status <= 504) return new Unreachable();
  const wait = /^\d+$/.test(retryAfter ?? "") && !/again/i.test(message ?? "");
  const cause = message ?? `The server refused this, with status ${status}.`;
  return new Error(wait ? `${cause} Try again in ${retryAfter} s.` : cause);
}

interface RequestOptions {
  method?: "GET" | "POST" | "DELETE";
  body?: unknown;
  signal?: AbortSignal;
}

/** The address is relative, so that the page works under a reverse proxy's sub-path. */
export async function send(path: string, { method, body, signal }: RequestOptions = {}): Promise<Response> {
  const response = await fetch(`api/${path}`, {
    method: method ?? (body ? "POST" : "GET"),
    headers: { ...authorization(), ...(body ? { "Content-Type": "application/json" } : {}) },
    body: body ? JSON.stringify(body) : undefined,
    signal,
  }).catch((error: unknown) => {
    throw signal?.aborted ? error : new Unreachable();
  });
  if (response.ok) return response;
  throw refusal(
    response.status,
    await response.json().catch(() => null),
    response.headers.get("Retry-After"),
  );
}

export async function request<T>(path: string, options?: RequestOptions): Promise<T> {
  return (await send(path, options)).json();
}
