import { type ChildProcess, spawn, type SpawnOptions } from "node:child_process";
import { once } from "node:events";
import { percentile } from "../../core/maths.ts";
import { packagePath } from "../../core/package-path.ts";
import { rounded } from "../scoring/figures.ts";
import { watchMemory } from "./process-memory.ts";

const KEPT_TEXT = 1_000_000;
const QUOTED_LOG = 600;
const REPEATS = 5;
export const CLI = packagePath("dist", "cli.js");

export interface Cost {
  seconds: number;
  peakMb?: number;
}

export interface Started {
  pid: number;
  isRunning(): boolean;
  /** The end of its standard error. */
  log(): string;
  /** Its standard output, once it has ended. Rejects unless it exits with 0. */
  output(): Promise<string>;
  /** Resolves with its exit status. */
  stop(): Promise<number | null>;
}

const running = new Set<ChildProcess>();
process.on("exit", () => running.forEach((child) => child.kill()));

/** Of the `QUOTH_*` variables only the model cache is passed on, so that defaults are what is measured. */
const PLAIN_ENV = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^QUOTH_(?!MODELS$)/.test(name)),
);

export function startNode(parameters: string[], options?: SpawnOptions): Started {
  const child = spawn(process.execPath, parameters, { env: PLAIN_ENV, stdio: ["ignore"], ...options });
  running.add(child);
  const closed = once(child, "close").finally(() => running.delete(child));
  let [output, log] = ["", ""];
  child.stdout?.setEncoding("utf8").on("data", (text) => (output = (output + text).slice(-KEPT_TEXT)));
  child.stderr?.setEncoding("utf8").on("data", (text) => (log = (log + text).slice(-KEPT_TEXT)));
  return {
    pid: child.pid ?? -1,
    isRunning: () => running.has(child),
    log: () => log,
    async output() {
      const [status, signal] = await closed;
      if (status === 0) return output;
      throw new Error(`it ended with ${signal ?? `status ${status}`}. ${log.slice(-QUOTED_LOG).trim()}`);
    },
    async stop() {
      child.kill();
      await closed;
      return child.exitCode;
    },
  };
}

export function secondsSince(started: number): number {
  return rounded((performance.now() - started) / 1000);
}

/** Runs these Node processes side by side, from their start to the last one's exit. */
export async function measure(commands: string[][], options?: SpawnOptions): Promise<Cost> {
  const started = performance.now();
  const processes = commands.map((parameters) => startNode(parameters, options));
  const peak = watchMemory(processes.map(({ pid }) => pid));
  const ended = Promise.all(processes.map(({ output }) => output())).then(() => secondsSince(started));
  return { seconds: await ended.finally(peak), peakMb: peak() };
}

/** The median of a few runs of a short command. */
export async function measureShort(parameters: string[]): Promise<Cost> {
  const times: number[] = [];
  for (let i = 0; i < REPEATS; i++) times.push((await measure([parameters])).seconds);
  return { seconds: percentile(times, 0.5) };
}
