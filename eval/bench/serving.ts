import { type Latency, timeEach } from "./latency.ts";
import { watchMemory } from "./process-memory.ts";
import { secondsSince } from "./processes.ts";
import { startServer } from "./server-process.ts";
import type { StoreFacts } from "./stored.ts";

export interface Serving {
  firstAnswerSeconds: number;
  search: Latency;
  answer: Latency;
  peakMb?: number;
}

async function post(url: string, body: object): Promise<unknown> {
  const headers = { "content-type": "application/json" };
  const response = await fetch(url, { method: "POST", headers, body: JSON.stringify(body) });
  if (!response.ok) throw new Error(`the server answered ${response.status}: ${await response.text()}`);
  return response.json();
}

/** Starts `quoth serve` on the store, and times it over HTTP with one client. */
export async function measureServing({ data, queries }: StoreFacts): Promise<Serving> {
  const started = performance.now();
  const { url, pid, stop } = await startServer(["--data", data]);
  const peak = watchMemory([pid]);
  try {
    // The server remembers a query's vector, so no text is sent twice.
    await post(`${url}/api/ask`, { question: `${queries[0]}.` });
    const firstAnswerSeconds = secondsSince(started);
    const search = await timeEach(queries, (query) => post(`${url}/api/search`, { query, k: 10 }));
    const answer = await timeEach(queries, (query) => post(`${url}/api/ask`, { question: `${query}?` }));
    return { firstAnswerSeconds, search, answer, peakMb: peak() };
  } finally {
    peak();
    await stop();
  }
}
