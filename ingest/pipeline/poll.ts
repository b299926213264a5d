import { messageOf, QuothError } from "../../core/errors.ts";
import { isLoopback, parseAddress } from "../sources/address.ts";
import { MIN_POLL_SECONDS, POLL_SECONDS } from "../sources/limits.ts";
import type { Watcher } from "./watch.ts";

/** How many seconds apart these addresses are asked. Only this machine may be asked more often than is polite. */
export function pollSeconds(addresses: string[], seconds = POLL_SECONDS): number {
  if (seconds >= MIN_POLL_SECONDS || addresses.map(parseAddress).every(isLoopback)) return seconds;
  throw new QuothError(
    "invalid_request",
    `--poll must be at least ${MIN_POLL_SECONDS} seconds, to spare the service.`,
  );
}

/** Calls `sync` each time that `seconds` have passed since it last ended. Closing does not wait for it. */
export function poll(options: {
  seconds: number;
  sync(): Promise<void>;
  warn(message: string): void;
}): Watcher {
  let isClosed = false;
  const timer = setTimeout(async () => {
    await options.sync().catch((error: unknown) => isClosed || options.warn(messageOf(error)));
    if (!isClosed) timer.refresh();
  }, options.seconds * 1000);
  return {
    async close() {
      isClosed = true;
      clearTimeout(timer);
    },
  };
}
