import type { RequestContext } from "./context.ts";
import { type Failure, failureOf } from "./failures.ts";

/** Well inside the idle timeouts of proxies. */
const HEARTBEAT_MS = 5000;

export interface ServerEvent {
  event?: string;
  /** One line. */
  data: string;
}

/**
 * Replies with server-sent events. The reply starts with the first event or heartbeat, so a failure before that
 * is thrown, and gets its own status.
 */
export function streamEvents(
  c: RequestContext,
  source: {
    produce(send: (event: ServerEvent) => void): Promise<void>;
    failureEvent(failure: Failure): ServerEvent;
  },
): Promise<Response> {
  return new Promise((resolve, reject) => {
    let stream: ReadableStreamDefaultController<Uint8Array> | undefined;
    let isOver = false;

    function open(): void {
      const body = new ReadableStream<Uint8Array>({
        start: (controller) => void (stream = controller),
        cancel: () => void (isOver = true),
      });
      resolve(
        c.body(body, 200, {
          "Content-Type": "text/event-stream; charset=utf-8",
          "Cache-Control": "no-store, no-transform",
          "X-Accel-Buffering": "no",
        }),
      );
    }

    function write(text: string): void {
      if (!stream) open();
      if (!isOver) stream?.enqueue(Buffer.from(text));
    }

    const send = ({ event, data }: ServerEvent): void =>
      write(`${event ? `event: ${event}\n` : ""}data: ${data}\n\n`);
    const heartbeat = setInterval(() => write(": working\n\n"), HEARTBEAT_MS);
    void source
      .produce(send)
      .catch((error: unknown) => (stream ? send(source.failureEvent(failureOf(c, error))) : reject(error)))
      .finally(() => {
        clearInterval(heartbeat);
        if (!isOver) stream?.close();
        isOver = true;
      });
  });
}
