import type { Answer, AskOptions, Message } from "../../../answer/answer.ts";
import { send, Unreachable } from "./client.ts";
import { readEvents } from "./events.ts";

export async function streamAnswer(
  asked: { question: string; history: Message[] },
  { signal, onDelta }: AskOptions,
): Promise<Answer> {
  const { body } = await send("ask", { body: { ...asked, stream: true }, signal });
  const events = readEvents(body ?? new Blob().stream());
  for (;;) {
    const next = await events.next().catch(() => undefined);
    signal?.throwIfAborted();
    if (!next || next.done) throw new Unreachable();
    const { event, data } = next.value;
    if (event === "delta") onDelta?.(JSON.parse(data).text);
    if (event === "answer") return JSON.parse(data);
    if (event === "error") {
      const failure = JSON.parse(data);
      throw new Error((failure.error ?? failure).message);
    }
  }
}
