import type { SpawnOptions } from "node:child_process";
import { setTimeout as sleep } from "node:timers/promises";
import { CLI, type Started, startNode } from "./processes.ts";

const POLL_MS = 25;
/** Long enough to install a checkout, or to rebuild a large store's graph. */
const START_LIMIT_MS = 600_000;

export interface ServerProcess extends Pick<Started, "pid" | "log" | "stop"> {
  url: string;
}

/** Runs `quoth serve` on loopback, on a free port unless one is given, and resolves once it can answer. */
export async function startServer(
  parameters: string[],
  { cli = CLI, ...options }: SpawnOptions & { cli?: string } = {},
): Promise<ServerProcess> {
  const server = startNode([cli, "serve", "--host", "127.0.0.1", "--port", "0", ...parameters], options);
  const deadline = Date.now() + START_LIMIT_MS;
  while (server.isRunning() && Date.now() < deadline) {
    const url = /Ready at (\S+)\s/.exec(server.log())?.[1];
    if (url) return { ...server, url };
    await sleep(POLL_MS);
  }
  await server.stop();
  throw new Error(`quoth serve did not become ready:\n${server.log()}`);
}
