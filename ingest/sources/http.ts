import { setTimeout as sleep } from "node:timers/promises";
import { EnvHttpProxyAgent, fetch } from "undici";
import { codeOf, messageOf, QuothError } from "../../core/errors.ts";
import { quothVersion } from "../../core/version.ts";
import { isLoopback } from "./address.ts";
import type { Key } from "./keys.ts";
import { MAX_REDIRECTS, MAX_REPLY_BYTES, MAX_REPLY_MS, MAX_RETRIES } from "./limits.ts";
import { type Clock, createPacer, type Pause, retryAfter } from "./pacer.ts";
import { cannotFetch, quoted, refusal, type Reply, tooMuch } from "./replies.ts";

export const ROBOT_NAME = "Quoth";
const FIRST_RETRY_MS = 500;
const REDIRECTS = [301, 302, 303, 307, 308];
const SYSTEM_CLOCK: Clock = { now: Date.now, sleep };

export interface RequestOptions {
  method?: string;
  headers?: Record<string, string>;
  body?: string;
  key?: Key;
  /** The least time between two requests to a host other than this machine. */
  gapMs: number;
  /** The same, where the host has asked for it. */
  askedGapMs?: number;
  /** Redirects are followed only within the origin, and with `false` not at all. */
  follow?: boolean;
  /** With `false` the body is not downloaded. */
  wantsBody?(headers: Headers): boolean;
  /** Reads the service's own signs of a limit. With `isRefused`, the request is sent again after the pause. */
  limitIn?(reply: Reply): (Pause & { isRefused: boolean }) | undefined;
}

/** One request at a time, as a guest should. */
export interface Http {
  /** Retries what may pass, and throws if it does not. Any other reply is returned, whatever its status. */
  request(url: URL, options: RequestOptions): Promise<Reply>;
  now(): number;
  /** A pause that was asked for and is not over. */
  pause(): Pause | undefined;
  close(): Promise<void>;
}

export interface HttpOptions {
  /** What the last run was asked to keep. */
  pause?: Pause;
  warn(message: string): void;
  clock?: Clock;
  replyMs?: number;
}

async function bodyOf(url: URL, chunks: AsyncIterable<Uint8Array>): Promise<Buffer> {
  const all: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of chunks) {
    if ((size += chunk.length) > MAX_REPLY_BYTES) throw tooMuch(url);
    all.push(chunk);
  }
  return Buffer.concat(all);
}

function locationOf(url: URL, status: number, headers: Headers, key?: Key): URL | undefined {
  const given = REDIRECTS.includes(status) ? headers.get("location") : null;
  if (given === null || !URL.canParse(given, url)) return undefined;
  const location = Object.assign(new URL(given, url), { username: "", password: "", hash: "" });
  // A redirect often repeats the query that it was sent.
  for (const name of Object.keys(key?.query ?? {})) location.searchParams.delete(name);
  return location;
}

function unreachable(url: URL, error: unknown): QuothError {
  let cause = error;
  while (cause instanceof Error && cause.cause instanceof Error) cause = cause.cause;
  const code = codeOf(cause) ?? "";
  const wayOut = /CERT|SIGNATURE/.test(code)
    ? "If you trust its certificate, name the issuer's file in NODE_EXTRA_CA_CERTS."
    : "Check the address, the network and HTTPS_PROXY.";
  return cannotFetch(url, `the connection failed (${quoted(messageOf(cause)) || code}). ${wayOut}`);
}

export function createHttp({ clock = SYSTEM_CLOCK, replyMs = MAX_REPLY_MS, ...options }: HttpOptions): Http {
  // Node's own fetch ignores HTTPS_PROXY.
  const dispatcher = new EnvHttpProxyAgent();
  const version = quothVersion();
  const pacer = createPacer({ ...options, clock });

  async function send(url: URL, { method, headers, body, key, wantsBody }: RequestOptions): Promise<Reply> {
    const sent = key?.origin === url.origin ? key : undefined;
    const target = new URL(url);
    for (const [name, value] of Object.entries(sent?.query ?? {})) target.searchParams.set(name, value);
    const stop = new AbortController();
    const timer = setTimeout(() => {
      stop.abort(cannotFetch(url, `its reply did not end within ${replyMs / 1000} s. Try again later.`));
    }, replyMs);
    try {
      const response = await fetch(target, {
        ...{ method, body, dispatcher, redirect: "manual", signal: stop.signal },
        headers: { ...headers, ...sent?.headers, "user-agent": `${ROBOT_NAME}/${version}` },
      });
      const head = { url, status: response.status, headers: new Headers([...response.headers]) };
      const isWanted = response.body && wantsBody?.(head.headers) !== false;
      if (!isWanted) await response.body?.cancel();
      return {
        ...head,
        body: isWanted ? await bodyOf(url, response.body as AsyncIterable<Uint8Array>) : Buffer.alloc(0),
        location: locationOf(url, head.status, head.headers, key),
      };
    } catch (error) {
      throw stop.signal.aborted ? stop.signal.reason : error;
    } finally {
      clearTimeout(timer);
    }
  }

  async function persist(url: URL, request: RequestOptions): Promise<Reply> {
    for (let retries = 0; ; retries++) {
      await pacer.turn(Math.max(isLoopback(url) ? 0 : request.gapMs, request.askedGapMs ?? 0));
      let failure: QuothError;
      try {
        const reply = await send(url, request);
        const limit = request.limitIn?.(reply) ?? retryAfter(reply, clock.now());
        if (limit) pacer.hold({ until: limit.until, reason: limit.reason });
        if (!limit?.isRefused && reply.status !== 429 && reply.status < 500) return reply;
        failure = limit?.isRefused ? pacer.stopped(limit) : refusal(reply, "");
      } catch (error) {
        if (error instanceof QuothError) throw error;
        failure = unreachable(url, error);
      }
      if (retries === MAX_RETRIES) throw failure;
      await clock.sleep(FIRST_RETRY_MS * 2 ** retries * (0.5 + Math.random()));
    }
  }

  return {
    async request(url, request) {
      let reply = await persist(url, request);
      for (let hops = 0; request.follow !== false && reply.location?.origin === url.origin; hops++) {
        if (hops === MAX_REDIRECTS)
          throw cannotFetch(url, `it redirects more than ${MAX_REDIRECTS} times. Check the address.`);
        const keyless = await persist(reply.location, { ...request, key: undefined });
        reply = { ...keyless, lostKey: request.key !== undefined };
      }
      return reply;
    },
    now: clock.now,
    pause: pacer.pause,
    close: () => dispatcher.destroy(),
  };
}
