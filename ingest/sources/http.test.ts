import { afterEach, expect, it, vi } from "vitest";
import { parseAddress } from "./address.ts";
import { createHttp } from "./http.ts";
import { keyFor } from "./keys.ts";
import { publicService } from "./locate.ts";
import { guard } from "./testing/loopback-only.js";
import { closeServers, html, redirect, startServer } from "./testing/server.ts";

async function get(address) {
  const http = createHttp({ warn() {}, clock: { now: Date.now, async sleep() {} } });
  return http.request(new URL(address), { gapMs: 0 }).finally(http.close);
}

afterEach(() => {
  closeServers();
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
});

it("cannot get past the tests' guard, which allows only loopback", async () => {
  expect(["127.0.0.1", "localhost", "example.org", "127.0.0.1.example.org"].map(guard.allows)).toEqual([
    true,
    true,
    false,
    false,
  ]);
  const { origin, requests } = await startServer(() => html("Hello"));
  vi.spyOn(guard, "allows").mockReturnValue(false);
  for (const address of [origin, origin.replace("http", "https")])
    await expect(get(address)).rejects.toThrow(/only to loopback/);
  expect(requests).toEqual([]);
});

it("goes through HTTPS_PROXY", async () => {
  const [proxy, target] = await Promise.all([startServer(() => html("")), startServer(() => html(""))]);
  const tunnels = [];
  proxy.server.on(
    "connect",
    ({ url }, socket) => tunnels.push(url) && socket.end("HTTP/1.1 403 Forbidden\r\n\r\n"),
  );
  vi.stubEnv("HTTPS_PROXY", proxy.origin);
  await expect(get(target.origin.replace("http", "https"))).rejects.toThrow(/403.*HTTPS_PROXY/);
  expect(tunnels[0]).toBe(new URL(target.origin).host);
});

it("ends a loop of redirects", async () => {
  const { origin } = await startServer(() => redirect("/again"));
  await expect(get(origin)).rejects.toThrow(/more than 5 times/);
});

// These only compare names, and open no connection.

it("knows where the public services keep their APIs", () => {
  const kindOf = (host) => publicService(new URL(`https://${host}/a/b`))?.kind;
  const hosts = ["github.com", "unix.stackexchange.com", "github.com.example.org", "example.org"];
  expect(hosts.map(kindOf)).toEqual(["github", "stack-exchange", undefined, undefined]);
});

it.each([
  ["GITHUB_TOKEN", {}, "https://api.github.com", true],
  ["GITHUB_TOKEN", {}, "https://git.example.org", false],
  ["GITHUB_TOKEN", { GH_HOST: "github.com" }, "https://api.github.com", true],
  ["GITHUB_TOKEN", { GH_HOST: "git.example.org" }, "https://git.example.org", true],
  ["GITHUB_TOKEN", { GH_HOST: "git.example.org" }, "http://git.example.org", false],
  ["GITHUB_TOKEN", { GITHUB_API_URL: "https://git.example.org/api/v3" }, "https://api.github.com", false],
  ["DISCOURSE_API_KEY", {}, "https://forum.example.org", false],
  ["DISCOURSE_API_KEY", { DISCOURSE_HOST: "forum.example.org" }, "https://forum.example.org", true],
])("%s with %j is meant for %s: %s", (variable, settings, api, isMeant) => {
  for (const [name, value] of Object.entries({ ...settings, [variable]: "key" })) vi.stubEnv(name, value);
  expect(keyFor(variable, new URL(api), () => {})).toBe(isMeant ? "key" : undefined);
});

it.each(["https://ann:hunter2@example.org/", "https://example.org/?api_key=hunter2"])(
  "refuses %s, and does not repeat it",
  (address) => {
    expect(() => parseAddress(address)).toThrow(/^(?!.*hunter2).*environment/);
  },
);
