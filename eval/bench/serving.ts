import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { type Latency, timeEach } from "./latency.ts";
import { watchMemory } from "./process-memory.ts";
import { CLI, secondsSince, startNode } from "./processes.ts";
import type { StoreFacts } from "./stored.ts";

const POLL_MS = 25;
/** Long enough to rebuild a large store's graph. */
const START_LIMIT_MS = 600_000;

export interface Serving {
  firstAnswerSeconds: number;
  search: Latency;
  answer: Latency;
  peakMb?: number;
}

async function freePort(): Promise<number> {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return port;
}

async function post(url: string, body: object): Promise<unknown> {
  const headers = { "content-type": "application/json" };
  const response = await fetch(url, { method: "POST", headers, body: JSON.stringify(body) });
  if (!response.ok) throw new Error(`the server answered ${response.status}: ${await response.text()}`);
  return response.json();
}

/** Starts `quoth serve` on the store, and times it over HTTP with one client. */
export async function measureServing({ data, queries }: StoreFacts): Promise<Serving> {
  const port = await freePort();
  const address = `http://127.0.0.1:${port}`;
  const started = performance.now();
  const { child, ended } = startNode([CLI, "serve", "--data", data, "--port", String(port)]);
  const peak = watchMemory([child.pid ?? -1]);
  let failure: unknown;
  const stopped = ended.catch((error: unknown) => (failure = error));
  try {
    while (!(await fetch(`${address}/healthz`).catch(() => {}))?.ok) {
      if (failure) throw failure;
      if (performance.now() - started > START_LIMIT_MS) throw new Error("the server did not become ready.");
      await sleep(POLL_MS);
    }
    // The server remembers a query's vector, so no text is sent twice.
    await post(`${address}/api/ask`, { question: `${queries[0]}.` });
    const firstAnswerSeconds = secondsSince(started);
    const search = await timeEach(queries, (query) => post(`${address}/api/search`, { query, k: 10 }));
    const answer = await timeEach(queries, (query) => post(`${address}/api/ask`, { question: `${query}?` }));
    return { firstAnswerSeconds, search, answer, peakMb: peak() };
  } finally {
    peak();
    child.kill();
    await stopped;
  }
}
