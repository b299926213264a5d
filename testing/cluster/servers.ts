import { spawn } from "node:child_process";
import { once } from "node:events";
import { expect, onTestFinished } from "vitest";
import { CLI, folderWith } from "../workspace.ts";

export const EVENTUALLY = { timeout: 120_000, interval: 200 };

/** Runs `quoth serve` for one test, and resolves when it is healthy. */
export async function startServer(variables) {
  const child = spawn(process.execPath, [CLI, "serve", "--port", "0", "--no-samples"], {
    cwd: folderWith(),
    env: { ...process.env, ...variables },
    stdio: ["ignore", "pipe", "ignore"],
  });
  const exited = once(child, "exit");
  onTestFinished(() => child.kill() && exited);
  const [line] = await Promise.race([once(child.stdout, "data"), exited]);
  const url = /http:\S+/.exec(line)?.[0];
  if (!url) throw new Error("quoth serve did not start.");

  async function request(path, options) {
    const reply = await fetch(url + path, options);
    return { status: reply.status, body: await reply.json().catch(() => undefined) };
  }
  const server = {
    health: async () => (await request("/healthz")).status,
    ask: (question) =>
      request("/api/ask", {
        method: "POST",
        headers: { "content-type": "application/json" },
        body: JSON.stringify({ question }),
      }),
    upload(name, threads) {
      const body = new FormData();
      body.set("file", new File([threads.map((one) => JSON.stringify(one)).join("\n")], name));
      return request("/api/documents", { method: "POST", body });
    },
    request,
  };
  await expect.poll(server.health, EVENTUALLY).toBe(200);
  return server;
}
