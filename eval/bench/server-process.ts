import { spawn } from "node:child_process";
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";

const START_MS = 10 * 60_000;
const KEPT_LOG = 100_000;

export interface ServerProcess {
  url: string;
  pid: number;
  /** The start of its standard error. */
  log(): string;
  /** Resolves with its exit status. */
  stop(): Promise<number | null>;
}

/** Runs `quoth serve` on a free loopback port, and resolves once it is healthy. */
export async function startServer(cli: string, parameters: string[], cwd?: string): Promise<ServerProcess> {
  const child = spawn(process.execPath, [cli, "serve", "--host", "127.0.0.1", "--port", "0", ...parameters], {
    cwd,
  });
  const closed = once(child, "close");
  let [output, log] = ["", ""];
  child.stdout.on("data", (text) => (output += text));
  child.stderr.on("data", (text) => log.length < KEPT_LOG && (log += text));

  async function stop(): Promise<number | null> {
    child.kill();
    await closed;
    return child.exitCode;
  }

  const deadline = Date.now() + START_MS;
  while (child.exitCode === null && child.signalCode === null && Date.now() < deadline) {
    const url = /http:\S+/.exec(output)?.[0];
    const health = url ? await fetch(`${url}/healthz`).catch(() => undefined) : undefined;
    if (url && child.pid && health?.ok) return { url, pid: child.pid, log: () => log, stop };
    await sleep(500);
  }
  await stop();
  throw new Error(`quoth serve did not become healthy:\n${log}`);
}
