import { Rejection } from "./failures.ts";

/** Runs the work when its turn comes. Work whose signal is aborted before then leaves the queue. */
export type Queue = <T>(signal: AbortSignal, work: () => Promise<T>) => Promise<T>;

/**
 * First come, first served. Answering hardly ever yields, so each turn of the event loop starts only one piece of
 * work: in between, replies go out and cheap requests are served.
 */
export function createQueue({ atOnce, maxWaiting }: { atOnce: number; maxWaiting: number }): Queue {
  const waiting = new Set<() => void>();
  let running = 0;
  let isScheduled = false;

  function scheduleNext(): void {
    if (isScheduled || running >= atOnce || waiting.size === 0) return;
    isScheduled = true;
    setImmediate(() => {
      isScheduled = false;
      waiting.values().next().value?.();
      scheduleNext();
    });
  }

  function turn(signal: AbortSignal): Promise<void> {
    return new Promise((resolve, reject) => {
      const leave = (): void => {
        waiting.delete(start);
        reject(signal.reason);
      };
      const start = (): void => {
        signal.removeEventListener("abort", leave);
        waiting.delete(start);
        running++;
        resolve();
      };
      signal.addEventListener("abort", leave);
      waiting.add(start);
      scheduleNext();
    });
  }

  return async (signal, work) => {
    signal.throwIfAborted();
    if (running + waiting.size >= atOnce + maxWaiting)
      throw new Rejection("busy", "Quoth has too many requests waiting. Try again in a moment.");
    await turn(signal);
    try {
      return await work();
    } finally {
      running--;
      scheduleNext();
    }
  };
}
