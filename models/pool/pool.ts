import { type ChildProcess, fork } from "node:child_process";
import { getPriority, setPriority } from "node:os";
import { QuothError } from "../../core/errors.ts";
import { packagePath } from "../../core/package-path.ts";
import type { InputOf, Task, TaskName, WorkerReply, WorkerSetUp } from "./tasks.ts";

const TASKS_PER_JOB = 8;
const MAX_ATTEMPTS = 3;
/**
 * `jobsAhead` are sent to a worker, so that it keeps going while this process reads or writes.
 * After `idleMs` without work, only `kept` workers stay.
 */
const PACES = {
  ingest: { jobsAhead: 4, idleMs: 5000, kept: 0 },
  questions: { jobsAhead: 2, idleMs: 60_000, kept: 1 },
};

interface Order {
  task: Task;
  attempts: number;
  resolve(result: Float32Array): void;
  reject(error: Error): void;
}

/** What one message asks of a worker. */
type Job = Order[];

export interface WorkerPool {
  run<Name extends TaskName>(name: Name, input: InputOf<Name>): Promise<Float32Array>;
  close(): void;
}

/** Child processes, since ONNX Runtime 1.14 cannot be loaded in a worker thread once another has ended. */
export function createWorkerPool(setUp: WorkerSetUp, size: number, use: keyof typeof PACES): WorkerPool {
  const { jobsAhead, idleMs, kept } = PACES[use];
  const waiting: Order[] = [];
  const workers = new Map<ChildProcess, Job[]>();
  const loaded = new WeakSet<ChildProcess>();
  let priority = getPriority();
  let idleTimer: NodeJS.Timeout | undefined;

  function replace(worker: ChildProcess, reason: string): void {
    const jobs = workers.get(worker);
    if (!jobs) return;
    workers.delete(worker);
    for (const order of jobs.flat().reverse()) {
      if (++order.attempts < MAX_ATTEMPTS) waiting.unshift(order);
      else {
        const message = `The embedding process keeps stopping (${reason}). If memory is short, try --threads 1.`;
        order.reject(new QuothError("unavailable", message));
      }
    }
    dispatch();
  }

  function spawn(): void {
    const worker = fork(packagePath("dist", "embedding-worker.js"), [JSON.stringify(setUp)], {
      serialization: "advanced",
      execArgv: ["--max-semi-space-size=4"],
      stdio: ["ignore", "ignore", "ignore", "ipc"],
    });
    workers.set(worker, []);
    worker.on("message", (reply: WorkerReply) => {
      if (reply === "loaded") loaded.add(worker);
      else
        workers
          .get(worker)
          ?.shift()
          ?.forEach(({ resolve, reject }, i) =>
            "results" in reply
              ? resolve(reply.results[i]!)
              : reject(new QuothError("unavailable", reply.error)),
          );
      dispatch();
    });
    worker.on("error", (error) => replace(worker, error.message));
    worker.on("exit", (status, signal) => replace(worker, signal ?? `status ${status}`));
  }

  function stopWorkers(from = 0): void {
    for (const worker of [...workers.keys()].slice(from)) {
      worker.kill("SIGKILL");
      workers.delete(worker);
    }
  }

  /** A server lowers its indexing process's priority when questions come, and workers inherit it only at their start. */
  function followPriority(): void {
    if (priority === getPriority()) return;
    priority = getPriority();
    try {
      for (const { pid } of workers.keys()) if (pid !== undefined) setPriority(pid, priority);
    } catch {
      // A worker has just ended, and its successor inherits it.
    }
  }

  function dispatch(): void {
    clearTimeout(idleTimer);
    followPriority();
    while (waiting.length > 0) {
      const all = [...workers].sort(([, a], [, b]) => a.length - b.length);
      // Loading takes half a second, which no job should wait for if another worker can do it.
      const [worker, jobs] = all.find(([one]) => loaded.has(one)) ?? all[0] ?? [];
      if (workers.size < size && all[0]?.[1].length !== 0) spawn();
      else if (worker && jobs && jobs.length < jobsAhead) {
        // The last jobs are small, so that the workers end together.
        const job = waiting.splice(0, Math.min(TASKS_PER_JOB, Math.ceil(waiting.length / size / jobsAhead)));
        jobs.push(job);
        // A failed send means that the worker is gone, and its exit puts the job back.
        worker.send(
          job.map(({ task }) => task),
          () => {},
        );
      } else return;
    }
    if ([...workers.values()].every((jobs) => jobs.length === 0))
      idleTimer = setTimeout(stopWorkers, idleMs, kept).unref();
  }

  return {
    run: (name, input) =>
      new Promise((resolve, reject) => {
        // Tasks that are asked for together are sent together.
        if (waiting.push({ task: { name, input }, attempts: 0, resolve, reject }) === 1)
          process.nextTick(dispatch);
      }),
    close() {
      clearTimeout(idleTimer);
      const unfinished = [...waiting.splice(0), ...[...workers.values()].flat(2)];
      stopWorkers();
      for (const { reject } of unfinished)
        reject(new QuothError("unavailable", "Quoth was closed while it embedded."));
    },
  };
}
