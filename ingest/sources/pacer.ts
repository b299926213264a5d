import { QuothError } from "../../core/errors.ts";
import { DAY, MAX_FAILURES_IN_A_ROW, MAX_WAIT_MS } from "./limits.ts";
import type { Reply } from "./replies.ts";

/** A shorter wait passes without a word. */
const NOTED_WAIT_MS = 3000;

export interface Clock {
  now(): number;
  sleep(ms: number): Promise<void>;
}

/** No request may be sent before `until`. */
export interface Pause {
  until: number;
  /** A sentence that names the service and its limit. */
  reason: string;
}

/** The service wants no more requests for now, so the run ends. */
export class Paused extends QuothError {}

export interface Pacer {
  /** Resolves when the next request may go. Throws if that is too far off. */
  turn(gapMs: number): Promise<void>;
  hold(pause: Pause): void;
  pause(): Pause | undefined;
  stopped(pause: Pause): Paused;
}

export function inUtc(time: number): string {
  return `${new Date(time).toISOString().slice(0, 16).replace("T", " ")} UTC`;
}

export function retryAfter(reply: Reply, now: number): (Pause & { isRefused: true }) | undefined {
  const given = reply.status >= 400 ? reply.headers.get("retry-after") : null;
  const until = given && (/^\d+$/.test(given) ? now + Number(given) * 1000 : Date.parse(given));
  return until ? { until, reason: `${reply.url.host} asks for a pause.`, isRefused: true } : undefined;
}

export function createPacer(options: { clock: Clock; pause?: Pause; warn(message: string): void }): Pacer {
  const { clock, warn } = options;
  let held = options.pause;
  let lastTurn = -Infinity;
  // A pause is remembered between runs, so an absurd one would shut the source out for good.
  const bounded = (until: number): number => Math.min(until, clock.now() + DAY);
  const pause = (): Pause | undefined => (held && held.until > clock.now() ? held : undefined);
  const stopped = ({ until, reason }: Pause): Paused =>
    new Paused(
      "unavailable",
      `${reason} Requests are taken again at ${inUtc(Math.ceil(bounded(until) / 60_000) * 60_000)}. Run this again then: it goes on where it stopped.`,
    );

  return {
    pause,
    stopped,
    hold({ until, reason }) {
      held = { until: bounded(until), reason };
    },
    async turn(gapMs) {
      const asked = pause();
      const askedMs = asked ? asked.until - clock.now() : 0;
      if (asked && askedMs > MAX_WAIT_MS) throw stopped(asked);
      if (asked && askedMs > NOTED_WAIT_MS) warn(`${asked.reason} Waiting ${Math.ceil(askedMs / 1000)} s.`);
      // A timer may fire a moment early, and a service counts that as ignoring it.
      const waitMs = Math.max(asked ? askedMs + 20 : 0, lastTurn + gapMs - clock.now());
      if (waitMs > 0) await clock.sleep(waitMs);
      lastTurn = clock.now();
    },
  };
}

/** Lets one thread or page fail by itself, by returning its error. A pause or an outage is thrown. */
export function createPatience(): <T>(work: () => Promise<T>) => Promise<T | QuothError> {
  let inARow = 0;
  return async (work) => {
    try {
      const result = await work();
      inARow = 0;
      return result;
    } catch (error) {
      if (!(error instanceof QuothError) || error instanceof Paused) throw error;
      if (error.code === "unavailable" && ++inARow >= MAX_FAILURES_IN_A_ROW) throw error;
      return error;
    }
  };
}
