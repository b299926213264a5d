import { createHash } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import type { Dispatcher, Response } from "undici";
import { writeWhole } from "../../core/write-whole.ts";

const MOST_REDIRECTS = 5;
/** Of a request that the hub is too busy for. */
const RETRIES = { most: 4, longestWaitSeconds: 60 };

export interface Patience {
  /** How long the hub may be silent. */
  patienceMs: number;
  signal?: AbortSignal;
}

export interface Download extends Patience {
  /** The model's name on the hub, and the file's in it. */
  model: string;
  file: string;
  /** If not given, the latest. */
  commit?: string;
  /** If not given, the one that the hub sends. */
  sha256?: string;
  onBytes?(done: number, total: number): void;
}

/** What the hub itself says of a file. The hosts that it redirects to have other tags. */
interface Reply {
  response: Response;
  commit?: string;
  sha256?: string;
}

const hubAddress = (): string => (process.env.HF_ENDPOINT || "https://huggingface.co").replace(/\/$/, "");

async function request(
  url: URL,
  dispatcher: Dispatcher,
  { patienceMs, signal }: Patience,
): Promise<Response> {
  const { fetch } = await import("undici");
  let token = url.origin === new URL(hubAddress()).origin && process.env.HF_TOKEN?.trim();
  for (let retries = 0; ; retries++) {
    // The dispatcher's timeouts do not cover connecting, or a proxy that never opens its tunnel.
    const silence = new AbortController();
    const timer = setTimeout(() => silence.abort(new Error("the server did not answer")), patienceMs);
    const response = await fetch(url, {
      dispatcher,
      redirect: "manual",
      headers: token ? { authorization: `Bearer ${token}` } : {},
      signal: AbortSignal.any([silence.signal, ...(signal ? [signal] : [])]),
    }).finally(() => clearTimeout(timer));
    if (response.status === 401 && token) {
      // A token that has expired must not keep a public model away.
      token = false;
      await response.body?.cancel();
      continue;
    }
    if (response.status !== 429 || retries >= RETRIES.most) return response;
    await response.body?.cancel();
    const asked = Number(response.headers.get("retry-after") ?? NaN);
    const seconds = Math.min(asked >= 0 ? asked : 2 ** retries, RETRIES.longestWaitSeconds);
    await sleep(1000 * seconds, undefined, { signal });
  }
}

/** Undefined if the hub has no such file. */
async function find(wanted: Download, revision: string, dispatcher: Dispatcher): Promise<Reply | undefined> {
  const first = new URL(`${hubAddress()}/${wanted.model}/resolve/${revision}/${wanted.file}`);
  const told: Omit<Reply, "response"> = {};
  for (let url = first, redirects = 0; redirects <= MOST_REDIRECTS; redirects++) {
    const response = await request(url, dispatcher, wanted);
    const { status, headers } = response;
    if (url.origin === first.origin) {
      told.commit ??= /^[\da-f]{40}$/.exec(headers.get("x-repo-commit") ?? "")?.[0];
      told.sha256 ??= /\b[\da-f]{64}\b/.exec(headers.get("x-linked-etag") ?? headers.get("etag") ?? "")?.[0];
    }
    if (response.ok) return { ...told, response };
    await response.body?.cancel();
    if (status === 401 || status === 404) return undefined;
    const location = headers.get("location");
    if (status >= 400 || !location) throw new Error(`the server answered ${status}`);
    url = new URL(location, url);
  }
  throw new Error("the server keeps redirecting");
}

async function* checked({ response, ...told }: Reply, wanted: Download): AsyncGenerator<Uint8Array> {
  const hash = createHash("sha256");
  let done = 0;
  for await (const chunk of (response.body ?? []) as AsyncIterable<Uint8Array>) {
    hash.update(chunk);
    done += chunk.length;
    wanted.onBytes?.(done, Number(response.headers.get("content-length") ?? 0));
    yield chunk;
  }
  if (done === 0) throw new Error("the server sent an empty file");
  const expected = wanted.sha256 ?? told.sha256;
  if (expected && hash.digest("hex") !== expected)
    throw new Error(`its ${wanted.file} does not have the SHA-256 that it should`);
}

/** Saves a file of the hub whole, or not at all. Gives the commit that it is from, or undefined if there is no such file. */
export async function download(wanted: Download, path: string): Promise<{ commit?: string } | undefined> {
  // Node's own fetch ignores HTTPS_PROXY.
  const { EnvHttpProxyAgent } = await import("undici");
  const { patienceMs, commit, sha256 } = wanted;
  const dispatcher = new EnvHttpProxyAgent({ headersTimeout: patienceMs, bodyTimeout: patienceMs });
  try {
    const pinned = commit && (await find(wanted, commit, dispatcher));
    const reply = pinned || (await find(wanted, "main", dispatcher));
    // A mirror may have only the latest. That will do if its hash or its commit shows it to be the same file.
    if (!reply || (commit && !pinned && !sha256 && reply.commit !== commit)) return undefined;
    await writeWhole(path, checked(reply, wanted));
    return { commit: reply.commit };
  } finally {
    await dispatcher.destroy();
  }
}
