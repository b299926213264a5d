import { request } from "node:http";
import { afterAll } from "vitest";
import { samplesStore } from "../../../testing/workspace.ts";
import { openServer } from "../server.ts";

/** The title of a sample thread. */
export const QUESTION = "How can a block call itself?";

const servers = new Set();
afterAll(() => Promise.all([...servers].map((server) => server.close())));

/** A JSON body is sent as JSON, and makes the request a POST. The reply's `body` is parsed if it is JSON. */
export async function call(url, { body, token, headers, ...options } = {}) {
  const isRaw = body === undefined || typeof body === "string" || body instanceof FormData;
  const reply = await fetch(url, {
    method: body === undefined ? "GET" : "POST",
    body: isRaw ? body : JSON.stringify(body),
    headers: { ...(token && { Authorization: `Bearer ${token}` }), ...headers },
    ...options,
  });
  const text = await reply.text();
  const isJson = reply.headers.get("Content-Type")?.startsWith("application/json");
  return { status: reply.status, headers: reply.headers, text, body: isJson ? JSON.parse(text) : undefined };
}

/** For the headers that `fetch` will not send. `write` gets the open request. */
export function rawStatus(url, options, write = (open) => open.end()) {
  return new Promise((resolve, reject) => {
    const open = request(url, { agent: false, ...options }, (reply) => {
      resolve(reply.statusCode);
      open.destroy();
    });
    write(open.on("error", reject));
  });
}

/** Each of `files` is `[name, content]`. An array is written as a threads file. */
export function formWith(files, fields = {}) {
  const form = new FormData();
  for (const [name, content] of files) {
    const bytes = Array.isArray(content) ? content.map((one) => JSON.stringify(one)).join("\n") : content;
    form.append("file", new Blob([bytes]), name);
  }
  for (const [name, value] of Object.entries(fields)) form.append(name, value);
  return form;
}

/** The real server in this process, on a free loopback port, over a copy of the samples' store unless told otherwise. */
export async function testServer({ settings = {}, start = true, ...options } = {}) {
  const log = [];
  const data = settings.data ?? samplesStore();
  const server = await openServer({
    ...{ host: "127.0.0.1", port: 0, paths: [], settings: { threads: 1, ...settings, data } },
    reporter: { progress() {}, warn() {} },
    log: (entry) => log.push(entry),
    ...options,
  });
  servers.add(server);
  if (start) await server.service.start();
  return {
    ...{ ...server, log, data },
    call: (path, given) => call(server.url + path, given),
    close: () => servers.delete(server) && server.close(),
  };
}

/** The events of a stream, read as a client that gets one byte at a time would. */
export function eventsOf(text) {
  const decoder = new TextDecoder();
  const events = [];
  let pending = "";
  for (const byte of Buffer.from(text)) {
    pending += decoder.decode(Uint8Array.of(byte), { stream: true });
    if (!pending.endsWith("\n\n")) continue;
    const [, event, data] = /^event: ([^\n]+)\ndata: ([^\r\n]+)\n\n$/.exec(pending) ?? [];
    if (!pending.startsWith(":")) events.push({ event, data: JSON.parse(data) });
    pending = "";
  }
  return events;
}
