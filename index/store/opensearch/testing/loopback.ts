import { once } from "node:events";
import { createServer } from "node:http";
import { createServer as createTlsServer } from "node:https";
import { text } from "node:stream/consumers";
import { onTestFinished } from "vitest";

/** A server for one test. `answer` gives `{status, body}`, or nothing to cut the connection. */
export async function serve(answer, tls) {
  const requests = [];
  async function handle(incoming, outgoing) {
    const { method, url, headers } = incoming;
    const request = { method, url, headers, body: await text(incoming) };
    requests.push(request);
    const reply = await answer(request);
    if (!reply) return void outgoing.destroy();
    const isJson = typeof reply.body !== "string";
    outgoing.writeHead(reply.status ?? 200, { "content-type": isJson ? "application/json" : "text/html" });
    outgoing.end(isJson ? JSON.stringify(reply.body) : reply.body);
  }
  const server = (tls ? createTlsServer(tls, handle) : createServer(handle)).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => server.close().closeAllConnections());
  return { url: `${tls ? "https" : "http"}://127.0.0.1:${server.address().port}`, requests };
}

/** Stands before a node. Set `intercept` to inject a fault: it gets the request, and a function that passes it on. */
export async function proxyTo(target) {
  const proxy = { intercept: undefined };
  const { url, requests } = await serve((request) => {
    async function forward() {
      const { method, url, body } = request;
      const headers = { "content-type": request.headers["content-type"] ?? "application/json" };
      const reply = await fetch(target + url, { method, headers, body: body || undefined });
      return { status: reply.status, body: method === "HEAD" ? "" : await reply.json() };
    }
    return proxy.intercept ? proxy.intercept(request, forward) : forward();
  });
  return Object.assign(proxy, { url, requests });
}

export function failure(status, type, reason = "") {
  return { status, body: { error: { type, reason }, status } };
}
