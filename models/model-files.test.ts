import { once } from "node:events";
import { existsSync, readdirSync, readFileSync, statSync, truncateSync, utimesSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { afterEach, expect, onTestFinished, test, vi } from "vitest";
import { silentReporter } from "../core/progress.ts";
import { folderWith, openTestQuoth, thread } from "../testing/workspace.ts";
import { PINS } from "./hub/built-in.ts";
import { defaultModelCache, ensureModelFiles } from "./model-files.ts";
import { FAST_MODEL } from "./model-names.ts";

afterEach(() => vi.unstubAllEnvs());

async function listen(server) {
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close().closeAllConnections());
  return `127.0.0.1:${server.address().port}`;
}

const COMMIT = "c0ffee".padEnd(40, "0");
const OTHER = "example/other";

/** A hub on loopback that serves the real model's files under two names. `hub.answer` may take a request over. */
async function startHub() {
  const hub = { requests: 0, breaksOff: false, seen: [], commit: COMMIT };
  hub.server = createServer((request, response) => {
    hub.requests++;
    const [, model, revision, file] = /^\/(.+)\/resolve\/(\w+)\/(.+)$/.exec(request.url);
    const path = join(defaultModelCache(), FAST_MODEL, file);
    if (![FAST_MODEL, OTHER].includes(model) || !existsSync(path)) return response.writeHead(404).end();
    const bytes = readFileSync(path);
    hub.seen.push({ revision, token: request.headers.authorization });
    if (hub.answer?.({ revision, file, bytes }, response)) return;
    response.writeHead(200, {
      "content-length": bytes.length,
      "x-repo-commit": revision === "main" ? hub.commit : revision,
    });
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

const ensure = (cache, model = FAST_MODEL) => ensureModelFiles(model, cache, silentReporter);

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
  await expect(ensure(folderWith())).rejects.toThrow(/ECONNREFUSED.*HTTPS_PROXY.*\*\.hf\.co.*QUOTH_MODELS/);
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

test("a built-in model is fetched at its commit, or from a mirror that has only the latest", async () => {
  const hub = await startHub();
  await ensure(folderWith());
  expect(new Set(hub.seen.map(({ revision }) => revision))).toEqual(new Set([PINS[FAST_MODEL].commit]));
  hub.answer = ({ revision }, response) => revision !== "main" && response.writeHead(404).end();
  await expect(ensure(folderWith())).resolves.toHaveProperty("weights");
});

test.each([
  ["a built-in model's file that has changed", FAST_MODEL, {}],
  ["another's that is not what the hub says", OTHER, { "x-linked-etag": `"${"a".repeat(64)}"` }],
])("%s is refused, and nothing of it is kept", async (_, model, headers) => {
  const [hub, cache] = [await startHub(), folderWith()];
  hub.answer = ({ file }, response) =>
    file.endsWith(".onnx") && response.writeHead(200, headers).end("other");
  await expect(ensure(cache, model)).rejects.toThrow(/model_quantized.onnx does not have the SHA-256/);
  expect(readdirSync(join(cache, model, "onnx"))).toEqual([]);
});

test("HF_TOKEN goes to the hub and not to where it redirects, and a 429 is tried again", async () => {
  const hub = await startHub();
  const tokens = [];
  const weights = readFileSync(join(defaultModelCache(), FAST_MODEL, "onnx/model_quantized.onnx"));
  const storage = await listen(
    createServer(({ headers }, response) => tokens.push(headers.authorization) && response.end(weights)),
  );
  vi.stubEnv("HF_TOKEN", "made-up");
  hub.answer = ({ file }, response) =>
    hub.requests < 3
      ? response.writeHead(429, { "retry-after": "0" }).end()
      : file.endsWith(".onnx") && response.writeHead(302, { location: `http://${storage}/blob` }).end();
  await ensure(folderWith());
  expect([new Set(hub.seen.map(({ token }) => token)), tokens]).toEqual([
    new Set(["Bearer made-up"]),
    [undefined],
  ]);
});

test("two downloads at once both succeed, and clear away what a killed one left", async () => {
  await startHub();
  const left = `${FAST_MODEL}/model.safetensors.1.part`;
  const cache = folderWith({ [left]: "half" });
  utimesSync(join(cache, left), 0, 0);
  const [one, other] = await Promise.all([ensure(cache), ensure(cache)]);
  expect(one).toEqual(other);
  expect(readdirSync(cache, { recursive: true }).filter((name) => name.endsWith(".part"))).toEqual([]);
});

test("a store records the commit of another model, and gets that one after the hub has moved on", async () => {
  const hub = await startHub();
  const { indexer, store, data } = await openTestQuoth({ model: OTHER, models: folderWith() });
  await indexer.sync([folderWith({ "a.jsonl": [thread("a", "Where is the key?", "", "Under the mat.")] })]);
  expect((await store.totals()).models).toEqual([`${OTHER}@${COMMIT}#as-trained`]);

  Object.assign(hub, { commit: "1".repeat(40), seen: [] });
  const elsewhere = await openTestQuoth({ data, model: OTHER, models: folderWith() });
  expect((await elsewhere.assistant.search({ query: "key" }))[0].ref).toBe("a");
  expect(new Set(hub.seen.map(({ revision }) => revision))).toEqual(new Set([COMMIT]));
});
