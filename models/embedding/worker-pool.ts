import { type ChildProcess, fork } from "node:child_process";
import { QuothError } from "../../core/errors.ts";
import { packagePath } from "../../core/package-path.ts";
import type { Vector } from "../../core/vectors.ts";
import type { ModelFiles } from "../model-files.ts";
import type { WorkerReply } from "./worker.ts";

const TEXTS_PER_JOB = 8;
/** Jobs sent ahead, so that a worker keeps going while this process reads or writes. */
const JOBS_PER_WORKER = 4;
const MAX_ATTEMPTS = 3;
const IDLE_MS = 5000;

interface Job {
  texts: string[];
  attempts: number;
  resolve(vectors: Vector[]): void;
  reject(error: Error): void;
}

export interface WorkerPool {
  embed(texts: string[]): Promise<Vector[]>;
  close(): void;
}

/** Child processes, since ONNX Runtime 1.14 cannot be loaded in a worker thread once another has ended. */
export function createWorkerPool(files: ModelFiles, size: number): WorkerPool {
  const waiting: Job[] = [];
  const workers = new Map<ChildProcess, Job[]>();
  let idleTimer: NodeJS.Timeout | undefined;

  function replace(worker: ChildProcess, reason: string): void {
    const jobs = workers.get(worker);
    if (!jobs) return;
    workers.delete(worker);
    for (const job of jobs) {
      if (++job.attempts < MAX_ATTEMPTS) waiting.unshift(job);
      else {
        const message = `The embedding process keeps stopping (${reason}). If memory is short, try --threads 1.`;
        job.reject(new QuothError("unavailable", message));
      }
    }
    dispatch();
  }

  function spawn(): void {
    const worker = fork(packagePath("dist", "embedding-worker.js"), [JSON.stringify(files)], {
      serialization: "advanced",
      execArgv: ["--max-semi-space-size=4"],
      stdio: ["ignore", "ignore", "ignore", "ipc"],
    });
    workers.set(worker, []);
    worker.on("message", (reply: WorkerReply) => {
      const job = workers.get(worker)?.shift();
      if ("vectors" in reply) job?.resolve(reply.vectors);
      else job?.reject(new QuothError("unavailable", reply.error));
      dispatch();
    });
    worker.on("error", (error) => replace(worker, error.message));
    worker.on("exit", (status, signal) => replace(worker, signal ?? `status ${status}`));
  }

  function stopWorkers(): void {
    for (const worker of workers.keys()) worker.kill("SIGKILL");
    workers.clear();
  }

  function dispatch(): void {
    clearTimeout(idleTimer);
    while (waiting.length > 0) {
      const [worker, jobs] = [...workers].sort(([, a], [, b]) => a.length - b.length)[0] ?? [];
      if (workers.size < size && jobs?.length !== 0) spawn();
      else if (worker && jobs && jobs.length < JOBS_PER_WORKER) {
        const job = waiting.shift() as Job;
        jobs.push(job);
        // A failed send means that the worker is gone, and its exit puts the job back.
        worker.send(job.texts, () => {});
      } else return;
    }
    if ([...workers.values()].every((jobs) => jobs.length === 0))
      idleTimer = setTimeout(stopWorkers, IDLE_MS).unref();
  }

  return {
    async embed(texts) {
      const jobs: Promise<Vector[]>[] = [];
      for (let i = 0; i < texts.length; i += TEXTS_PER_JOB) {
        const share = texts.slice(i, i + TEXTS_PER_JOB);
        jobs.push(
          new Promise((resolve, reject) => waiting.push({ texts: share, attempts: 0, resolve, reject })),
        );
      }
      dispatch();
      return (await Promise.all(jobs)).flat();
    },
    close() {
      clearTimeout(idleTimer);
      const unfinished = [...waiting.splice(0), ...[...workers.values()].flat()];
      stopWorkers();
      for (const job of unfinished)
        job.reject(new QuothError("unavailable", "Quoth was closed while it embedded."));
    },
  };
}
