import { createAssistant } from "../../answer/assistant.ts";
import { DEFAULT_CAUTION } from "../../answer/reading/verdict.ts";
import { LocalEmbeddings } from "../../models/embedding/local-embeddings.ts";
import { createRanker } from "../../search/ranker.ts";
import { type Latency, timeEach } from "./latency.ts";
import { watchMemory } from "./process-memory.ts";
import { secondsSince } from "./processes.ts";
import { startServer } from "./server-process.ts";
import { type StoreFacts, withLocalStore } from "./stored.ts";

export interface Serving {
  firstAnswerSeconds: number;
  search: Latency;
  /** The same searches with no HTTP, as Orama is timed. */
  searchInProcess: Latency;
  answer: Latency;
  peakMb?: number;
}

async function post(url: string, body: object): Promise<unknown> {
  const headers = { "content-type": "application/json" };
  const response = await fetch(url, { method: "POST", headers, body: JSON.stringify(body) });
  if (!response.ok) throw new Error(`the server answered ${response.status}: ${await response.text()}`);
  return response.json();
}

function timeSearchInProcess({ data, model, queries }: StoreFacts): Promise<Latency> {
  const embedder = new LocalEmbeddings({ model });
  return withLocalStore(data, async (store) => {
    const ranker = createRanker({ store, embedder });
    const { search } = createAssistant({
      store,
      embedder,
      reader: embedder,
      ranker,
      caution: DEFAULT_CAUTION,
    });
    await search({ query: "warm up" });
    return timeEach(queries, (query) => search({ query, k: 10 }));
  });
}

/** Starts `quoth serve` on the store, and times it over HTTP with one client. */
export async function measureServing(facts: StoreFacts): Promise<Serving> {
  const { data, queries } = facts;
  const searchInProcess = await timeSearchInProcess(facts);
  const started = performance.now();
  const { url, pid, stop } = await startServer(["--data", data]);
  const peak = watchMemory([pid]);
  try {
    // The server remembers a query's vector, so no text is sent twice.
    await post(`${url}/api/ask`, { question: `${queries[0]}.` });
    const firstAnswerSeconds = secondsSince(started);
    const search = await timeEach(queries, (query) => post(`${url}/api/search`, { query, k: 10 }));
    const answer = await timeEach(queries, (query) => post(`${url}/api/ask`, { question: `${query}?` }));
    return { firstAnswerSeconds, search, searchInProcess, answer, peakMb: peak() };
  } finally {
    peak();
    await stop();
  }
}
