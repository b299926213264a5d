import { useEffect, useState } from "preact/hooks";
import { messageOf } from "./client.ts";
import { revision } from "./status.ts";

interface Loaded<T> {
  /** Stays while the next is loading, so that a list does not blink. */
  data?: T;
  error?: string;
}

/** Loads again when `inputs` or the documents change, and when the server is back. A late reply is dropped. */
export function useLoaded<T>(load: (signal: AbortSignal) => Promise<T>, inputs: unknown[]): Loaded<T> {
  const [loaded, setLoaded] = useState<Loaded<T>>({});
  useEffect(() => {
    const controller = new AbortController();
    const { signal } = controller;
    load(signal).then(
      (data) => signal.aborted || setLoaded({ data }),
      (error: unknown) => signal.aborted || setLoaded({ error: messageOf(error) }),
    );
    return () => controller.abort();
  }, [...inputs, revision.value]);
  return loaded;
}
