import { once } from "node:events";
import { createServer } from "node:http";
import { gzipSync } from "node:zlib";
import "./loopback-only.js";

// A proxy on loopback would carry a request past the guard, and real keys have no place in a test.
for (const name of Object.keys(process.env))
  if (/^((https?|no)_proxy|GITHUB_(TOKEN|API_URL)|GH_HOST|DISCOURSE_\w+|STACKEXCHANGE_\w+)$/i.test(name))
    delete process.env[name];

export const json = (value, status = 200, headers = {}) => ({
  status,
  headers: { "content-type": "application/json; charset=utf-8", ...headers },
  body: JSON.stringify(value),
});
export const html = (body, status = 200, headers = {}) => ({
  status,
  headers: { "content-type": "text/html", ...headers },
  body,
});
export const redirect = (location, status = 302) => ({ status, headers: { location }, body: "" });

const servers = new Set();

export function closeServers() {
  for (const server of servers) server.close().closeAllConnections();
  servers.clear();
}

/**
 * A server on loopback. `answer` gives `{status, headers, body}`, or a function that writes the response itself.
 * Set `intercept` to answer some requests otherwise.
 */
export async function startServer(answer) {
  const service = { origin: "", requests: [], intercept: undefined };
  const server = createServer(async (incoming, response) => {
    const url = new URL(incoming.url, service.origin);
    const body = Buffer.concat(await incoming.toArray()).toString();
    const request = {
      url,
      path: url.pathname,
      query: Object.fromEntries(url.searchParams),
      headers: incoming.headers,
      body,
    };
    service.requests.push(request);
    const reply = service.intercept?.(request) ?? (await answer(request));
    if (typeof reply === "function") return reply(response);
    const packs = reply.body?.length > 0 && /gzip/.test(incoming.headers["accept-encoding"] ?? "");
    response.writeHead(reply.status, { ...reply.headers, ...(packs && { "content-encoding": "gzip" }) });
    response.end(packs ? gzipSync(reply.body, { level: 1 }) : reply.body);
  });
  servers.add(server);
  await once(server.listen(0, "127.0.0.1"), "listening");
  service.origin = `http://127.0.0.1:${server.address().port}`;
  return Object.assign(service, { server });
}

export const START = Date.parse("2024-01-01T00:00:00Z");
export const HOUR = 3_600_000;

/** Threads numbered from 1, each active an hour after the last. Their text repeats, so that it is embedded once. */
export function makeThreads(count) {
  return Array.from({ length: count }, (_, index) => ({
    id: index + 1,
    time: START + (index + 1) * HOUR,
    title: "Why is my kettle slow?",
    body: "It takes ten minutes to boil.",
    tags: ["kettle"],
    answers: [{ body: "Descale it with vinegar.", score: 3, accepted: true }],
  }));
}

export const latestFirst = (threads) => threads.toSorted((a, b) => b.time - a.time);
export const iso = (time) => new Date(time).toISOString();
