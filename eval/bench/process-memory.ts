import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { sum } from "../../core/maths.ts";

const HAS_PROC = existsSync("/proc/self/status");
const SAMPLE_MS = HAS_PROC ? 100 : 250;

interface ProcessState {
  parent: number;
  kilobytes: number;
}

function readStatus(pid: number): ProcessState | undefined {
  try {
    const status = readFileSync(`/proc/${pid}/status`, "utf8");
    const field = (pattern: RegExp): number => Number(pattern.exec(status)?.[1] ?? 0);
    return { parent: field(/^PPid:\s+(\d+)/m), kilobytes: field(/^VmRSS:\s+(\d+)/m) };
  } catch {
    return undefined;
  }
}

/** Empty where there is neither `/proc` nor `ps`. */
function listProcesses(strangers: Set<number>): Map<number, ProcessState | undefined> {
  if (HAS_PROC) {
    const pids = readdirSync("/proc").map(Number);
    return new Map(pids.filter((pid) => pid > 0 && !strangers.has(pid)).map((pid) => [pid, readStatus(pid)]));
  }
  const lines =
    spawnSync("ps", ["-A", "-o", "pid=,ppid=,rss="], { encoding: "utf8" }).stdout?.split("\n") ?? [];
  const rows = lines.map((line) => line.trim().split(/\s+/).map(Number));
  return new Map(rows.map(([pid = 0, parent = 0, kilobytes = 0]) => [pid, { parent, kilobytes }]));
}

/** The resident memory of one process. */
export function megabytesOf(pid: number): number {
  return Math.round((listProcesses(new Set()).get(pid)?.kilobytes ?? 0) / 1024);
}

/** Samples the resident memory of these processes and all their descendants. The result stops that, and gives the peak in MB. */
export function watchMemory(pids: number[]): () => number | undefined {
  // Others' processes are read only once, which keeps the sampling from slowing what it measures.
  const strangers = new Set<number>();
  let peak = 0;
  function sample(): void {
    const processes = listProcesses(strangers);
    const family = new Set(pids);
    for (const member of family) {
      for (const [pid, state] of processes) if (state?.parent === member) family.add(pid);
    }
    for (const pid of processes.keys()) if (!family.has(pid)) strangers.add(pid);
    peak = Math.max(peak, sum([...family].map((pid) => processes.get(pid)?.kilobytes ?? 0)));
  }
  const timer = setInterval(sample, SAMPLE_MS).unref();
  return () => {
    clearInterval(timer);
    sample();
    return peak > 0 ? Math.round((peak * 1024) / 1e6) : undefined;
  };
}
