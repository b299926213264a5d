import { readFileSync } from "node:fs";
import { beforeAll, expect, test, vi } from "vitest";
import { QuothError } from "../../core/errors.ts";
import { packagePath } from "../../core/package-path.ts";
import { QUESTION, rawStatus, testServer } from "./testing/test-server.ts";

const WIKI = "https://wiki.example";
let server, routes;
beforeAll(async () => {
  const access = { token: "full", readToken: "read", allowHost: ["quoth.example"], allowOrigin: [WIKI] };
  server = await testServer({ ...access, logQuestions: true, start: false });
  routes = Object.entries((await server.call("/openapi.json")).body.paths).flatMap(([path, methods]) =>
    Object.keys(methods).map((method) => ({ method: method.toUpperCase(), path })),
  );
});

/** The routes that answer a bare request with this status. */
async function routesGiving(status, options) {
  const replies = await Promise.all(
    routes.map(({ method, path }) =>
      server.call(path.replace(/\{\w+\}/, "x".repeat(201)), { method, ...options }),
    ),
  );
  return routes
    .filter((_route, i) => replies[i].status === status)
    .map(({ method, path }) => `${method} ${path}`);
}

test("the docs have every route that the server describes", () => {
  const docs = readFileSync(packagePath("docs", "api.md"), "utf8");
  const named = routes.map(({ method, path }) => `\`${method} ${path.replace(/\{(\w+)\}/, ":$1")}\``);
  expect(named).toContain("`POST /api/ask`");
  expect(named.filter((route) => !docs.includes(route))).toEqual([]);
});

test("every route but the health check needs a token", async () => {
  for (const token of [undefined, "ful", "fuller"])
    expect(await routesGiving(401, { token })).toHaveLength(routes.length - 1);
  expect(await routesGiving(401, { token: "full" })).toEqual([]);
  for (const path of ["/%61pi/status", "/api/status?token=full"])
    expect((await server.call(path)).status).toBe(401);
});

test("the read-only token cannot change documents, or read others' questions", async () => {
  expect((await routesGiving(403, { token: "read" })).sort()).toEqual([
    "DELETE /api/documents/{id}",
    "DELETE /api/documents/{id}/cuts",
    "GET /api/feedback/questions",
    "POST /api/documents",
    "POST /api/documents/{id}/cuts",
  ]);
  for (const token of ["read", "full"])
    expect((await server.call("/api/status", { token })).body.canWrite).toBe(token === "full");
});

test("a foreign Host or Origin gets 403, even with the token", async () => {
  const underName = (Host) => rawStatus(`${server.url}/openapi.json`, { headers: { Host } });
  expect([await underName("other.example"), await underName("quoth.example")]).toEqual([403, 200]);
  expect(
    await routesGiving(403, { token: "full", headers: { Origin: "https://other.example" } }),
  ).toHaveLength(routes.length);
  expect((await server.call("/api/tags", { token: "full", headers: { Origin: server.url } })).status).toBe(
    200,
  );
});

test("a named origin gets its preflight with no token, and may read errors", async () => {
  const asked = {
    "Access-Control-Request-Method": "POST",
    "Access-Control-Request-Headers": "authorization",
  };
  const preflight = await server.call("/api/ask", { method: "OPTIONS", headers: { Origin: WIKI, ...asked } });
  const refused = await server.call("/api/tags", { headers: { Origin: WIKI } });
  expect([preflight.status, preflight.headers.get("Access-Control-Allow-Headers"), refused.status]).toEqual([
    204,
    "authorization",
    401,
  ]);
  for (const { headers } of [preflight, refused])
    expect(headers.get("Access-Control-Allow-Origin")).toBe(WIKI);
});

test("the page needs no token, allows nothing inline, and has its assets packed and cached", async () => {
  const page = await server.call("/");
  expect(page.headers.get("Content-Security-Policy")).toMatch(/^default-src 'self';(?!.*unsafe)/);
  expect(page.headers.get("Cache-Control")).toBe("no-cache");
  const script = `/${/assets\/[^"]+\.js/.exec(page.text)[0]}`;
  const [packed, plain] = await Promise.all(
    ["gzip", "gzip;q=0"].map((accepted) => server.call(script, { headers: { "Accept-Encoding": accepted } })),
  );
  expect([packed, plain].map(({ headers }) => headers.get("Content-Encoding"))).toEqual(["gzip", null]);
  expect(packed.text).toBe(plain.text);
  expect(packed.headers.get("Content-Type")).toContain("javascript");
  expect(packed.headers.get("Cache-Control")).toContain("immutable");
});

test("a message loses its absolute paths", async () => {
  const error = new QuothError(
    "bad_store",
    `Cannot read ${server.data}/x or ${packagePath("models", "weights")}.`,
  );
  vi.spyOn(server.service.own.store, "tags").mockRejectedValueOnce(error);
  expect((await server.call("/api/tags", { token: "read" })).body.error.message).toMatch(
    /^Cannot read [^/]+\/x or [^/]+\/models\/weights\.$/,
  );
});

test("before it is ready, health is 503, and a question waits rather than being refused", async () => {
  const asking = server.call("/api/ask", { body: { question: QUESTION }, token: "read" });
  expect((await server.call("/healthz")).status).toBe(503);
  expect((await server.call("/api/status", { token: "read" })).body.ready).toBe(false);
  await server.service.start();
  expect((await asking).body.found).toBe(true);
  expect((await server.call("/healthz")).status).toBe(200);
  expect(server.log).toContainEqual(expect.objectContaining({ question: QUESTION }));
});
