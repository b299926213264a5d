import { type ChildProcess, spawn } from "node:child_process";
import { percentile } from "../../core/maths.ts";
import { packagePath } from "../../core/package-path.ts";
import { rounded } from "../scoring/figures.ts";
import { watchMemory } from "./process-memory.ts";

const KEPT_ERROR_TEXT = 600;
const REPEATS = 5;
export const CLI = packagePath("dist", "cli.js");

export interface Cost {
  seconds: number;
  peakMb?: number;
}

export interface Started {
  child: ChildProcess;
  /** Its standard output. Rejects, with the end of its standard error, unless it exits with 0. */
  ended: Promise<string>;
}

const running = new Set<ChildProcess>();
process.on("exit", () => running.forEach((child) => child.kill()));

/** Starts Node. Of the `QUOTH_*` variables only the model cache is passed on, so that defaults are what is measured. */
export function startNode(parameters: string[], { showErrors = false } = {}): Started {
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^QUOTH_(?!MODELS$)/.test(name)),
  );
  const child = spawn(process.execPath, parameters, { env, stdio: ["ignore", "pipe", "pipe"] });
  running.add(child);
  let [output, errors] = ["", ""];
  child.stdout.setEncoding("utf8").on("data", (text: string) => (output = (output + text).slice(-1e6)));
  child.stderr.setEncoding("utf8").on("data", (text: string) => {
    errors = (errors + text).slice(-KEPT_ERROR_TEXT);
    if (showErrors) process.stderr.write(text);
  });
  const ended = new Promise<string>((resolve, reject) => {
    child.on("error", reject).on("close", (status, signal) => {
      running.delete(child);
      if (status === 0) resolve(output);
      else reject(new Error(`it ended with ${signal ?? `status ${status}`}. ${errors.trim()}`));
    });
  });
  return { child, ended };
}

export function secondsSince(started: number): number {
  return rounded((performance.now() - started) / 1000);
}

/** Runs these Node processes side by side, from their start to the last one's exit. */
export async function measure(commands: string[][], options?: { showErrors: boolean }): Promise<Cost> {
  const started = performance.now();
  const processes = commands.map((parameters) => startNode(parameters, options));
  const peak = watchMemory(processes.flatMap(({ child }) => child.pid ?? []));
  await Promise.all(processes.map(({ ended }) => ended)).catch((error: unknown) => {
    peak();
    throw error;
  });
  return { seconds: secondsSince(started), peakMb: peak() };
}

/** The median of a few runs of a short command. */
export async function measureShort(parameters: string[]): Promise<Cost> {
  const costs: Cost[] = [];
  for (let i = 0; i < REPEATS; i++) costs.push(await measure([parameters]));
  return {
    seconds: percentile(
      costs.map(({ seconds }) => seconds),
      0.5,
    ),
  };
}
