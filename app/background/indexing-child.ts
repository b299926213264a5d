import { type ChildProcess, fork } from "node:child_process";
import { constants, setPriority } from "node:os";
import { QuothError } from "../../core/errors.ts";
import { packagePath } from "../../core/package-path.ts";
import type { Reporter } from "../../core/progress.ts";
import type { Settings } from "../quoth.ts";
import type { Call, Changes, News } from "./messages.ts";

const IDLE_MS = 30_000;

export interface IndexingChildOptions {
  settings: Settings;
  reporter: Reporter;
  idleMs?: number;
}

/** An indexing process, as its parent sees it. It starts with a call, and ends when it has been idle. */
export interface IndexingChild {
  call(method: keyof Changes, parameters: unknown[]): Promise<unknown>;
  isBusy(): boolean;
  giveWay(): void;
  close(): void;
}

function withoutWriter(settings: Settings): Settings {
  const kept = Object.entries(settings).filter(([name]) => !/^(llm|prompts)/.test(name));
  return { ...Object.fromEntries(kept), data: settings.data };
}

function lowerPriority({ pid }: ChildProcess): void {
  try {
    if (pid !== undefined) setPriority(pid, constants.priority.PRIORITY_BELOW_NORMAL);
  } catch {
    // Refused where this process already runs lower than that.
  }
}

export function createIndexingChild(options: IndexingChildOptions): IndexingChild {
  const { reporter, idleMs = IDLE_MS } = options;
  const settings = withoutWriter(options.settings);
  const open = new Map<number, { resolve(value: unknown): void; reject(error: Error): void }>();
  let child: ChildProcess | undefined;
  let idleTimer: NodeJS.Timeout | undefined;
  let lastId = 0;
  let [givesWay, isClosed] = [false, false];

  function stop(message: string): void {
    clearTimeout(idleTimer);
    child?.kill("SIGKILL");
    child = undefined;
    for (const { reject } of open.values()) reject(new QuothError("unavailable", message));
    open.clear();
  }

  function rest(): void {
    if (open.size === 0) stop("");
  }

  function hear(news: News): void {
    if (news.type === "progress") return reporter.progress(news.progress);
    if (news.type === "warning") return reporter.warn(news.message);
    const call = open.get(news.id);
    open.delete(news.id);
    if (news.type === "result") call?.resolve(news.value);
    else call?.reject(news.code ? new QuothError(news.code, news.message) : new Error(news.message));
    if (open.size === 0) idleTimer = setTimeout(rest, idleMs);
  }

  function start(): ChildProcess {
    const started = fork(packagePath("dist", "indexing-process.js"), {
      serialization: "advanced",
      execArgv: [],
      stdio: ["ignore", "ignore", "ignore", "ipc"],
    });
    const lost = (reason: string): void => {
      if (child !== started) return;
      stop(
        `The indexing process stopped (${reason}). Nothing stored is lost. Check the memory, and try again.`,
      );
    };
    if (givesWay) lowerPriority(started);
    started.on("message", (news: News) => child === started && hear(news));
    started.on("error", (error) => lost(error.name));
    started.on("exit", (status, signal) => lost(signal ?? `status ${status}`));
    return started;
  }

  return {
    call: (method, parameters) =>
      new Promise((resolve, reject) => {
        if (isClosed) throw new QuothError("unavailable", "Quoth is stopping. Try again when it is back.");
        clearTimeout(idleTimer);
        const message: Call = { id: ++lastId, settings, method, parameters };
        // A failed send means that the process is gone, and its exit fails the call.
        (child ??= start()).send(message, () => {});
        open.set(message.id, { resolve, reject });
      }),
    isBusy: () => open.size > 0,
    giveWay() {
      if (givesWay) return;
      givesWay = true;
      rest();
      if (child) lowerPriority(child);
    },
    close() {
      isClosed = true;
      stop("Quoth is stopping. Try again when it is back.");
    },
  };
}
