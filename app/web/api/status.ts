import { computed, signal } from "@preact/signals";
import { connection, request } from "./client.ts";
import type { Status } from "./shapes.ts";

const BUSY_POLL_MS = 1000;
const IDLE_POLL_MS = 15_000;

export const status = signal<Status>();
const changes = signal(0);

/** Differs whenever what was loaded from the server may be out of date. */
export const revision = computed(() => {
  const { ready, searchable, samples, documents, threads, answers } = status.value ?? {};
  return [changes.value, ready, searchable, samples, documents, threads, answers].join();
});

let timer: ReturnType<typeof setTimeout> | undefined;

function pollIn(delay: number): void {
  clearTimeout(timer);
  timer = setTimeout(() => document.hidden || refreshStatus(), delay);
}

export async function refreshStatus(): Promise<void> {
  const fresh = await request<Status>("status").catch(() => undefined);
  if (fresh) {
    status.value = fresh;
    if (connection.value !== "open") changes.value++;
    connection.value = "open";
  } else if (connection.value === "locked") return clearTimeout(timer);
  else connection.value = "lost";
  pollIn(fresh?.ready && !fresh.activity ? IDLE_POLL_MS : BUSY_POLL_MS);
}

export async function documentsChanged(): Promise<void> {
  await refreshStatus();
  changes.value++;
}

export function watchStatus(): void {
  void refreshStatus();
  document.addEventListener("visibilitychange", () => document.hidden || refreshStatus());
  connection.subscribe((state) => state === "lost" && pollIn(BUSY_POLL_MS));
}
