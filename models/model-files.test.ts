import { once } from "node:events";
import { readFileSync, statSync, truncateSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { afterEach, expect, onTestFinished, test, vi } from "vitest";
import { silentReporter } from "../core/progress.ts";
import { folderWith } from "../testing/workspace.ts";
import { DEFAULT_MODEL, defaultModelCache, ensureModelFiles } from "./model-files.ts";

afterEach(() => vi.unstubAllEnvs());

async function listen(server) {
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close().closeAllConnections());
  return `127.0.0.1:${server.address().port}`;
}

/** A hub on loopback that serves the real model's files, or breaks off in the weights. */
async function startHub() {
  const hub = { requests: 0, breaksOff: false };
  hub.server = createServer((request, response) => {
    hub.requests++;
    if (!request.url.startsWith(`/${DEFAULT_MODEL}/`)) return response.writeHead(404).end();
    const bytes = readFileSync(join(defaultModelCache(), request.url.replace("/resolve/main", "")));
    response.writeHead(200, { "content-length": bytes.length });
    if (hub.breaksOff && request.url.endsWith(".onnx"))
      response.write(bytes.subarray(0, 9999), () => response.destroy());
    else response.end(bytes);
  });
  hub.address = await listen(hub.server);
  for (const name of ["http_proxy", "https_proxy", "no_proxy"])
    for (const one of [name, name.toUpperCase()]) vi.stubEnv(one, undefined);
  vi.stubEnv("HF_ENDPOINT", `http://${hub.address}`);
  return hub;
}

const ensure = (cache, model = DEFAULT_MODEL) => ensureModelFiles(model, cache, silentReporter);

test("downloads once, and again when a cached file was cut short", async () => {
  const [hub, cache] = [await startHub(), folderWith()];
  const { weights } = await ensure(cache);
  const [{ size }, requests] = [statSync(weights), hub.requests];
  await ensure(cache);
  expect(hub.requests).toBe(requests);
  truncateSync(weights, 1000);
  await ensure(cache);
  expect(statSync(weights).size).toBe(size);
});

test("a download that breaks off is not taken for a model", async () => {
  const [hub, cache] = [await startHub(), folderWith()];
  hub.breaksOff = true;
  await expect(ensure(cache)).rejects.toThrow(/Cannot download/);
  hub.breaksOff = false;
  expect(statSync((await ensure(cache)).weights).size).toBeGreaterThan(1e7);
});

test("with no network, a warm cache works and a cold one names the way out", async () => {
  (await startHub()).server.close();
  await expect(ensure(defaultModelCache())).resolves.toHaveProperty("weights");
  await expect(ensure(folderWith())).rejects.toThrow(/ECONNREFUSED.*HTTPS_PROXY.*QUOTH_MODELS/);
});

test("a model that the hub lacks is named", async () => {
  await startHub();
  await expect(ensure(folderWith(), "example/absent")).rejects.toThrow(/example\/absent has no config.json/);
});

test("an https hub is reached through HTTPS_PROXY", async () => {
  const hub = await startHub();
  const tunnels = [];
  const proxy = createServer().on("connect", (request, socket) => {
    tunnels.push(request.url);
    socket.end("HTTP/1.1 403 Forbidden\r\n\r\n");
  });
  vi.stubEnv("HTTPS_PROXY", `http://${await listen(proxy)}`);
  vi.stubEnv("HF_ENDPOINT", `https://${hub.address}`);
  await expect(ensure(folderWith())).rejects.toThrow(/Cannot download/);
  expect(tunnels).toEqual([hub.address]);
});
