import { splitSentences } from "../../text/sentences.ts";
import { MODEL_MARKER } from "../quoting/marker-text.ts";
import { ModelFailure } from "./failure.ts";

/** Not one in a code span, which an answer about these tags would have. */
const TAG = /(?<!`)<(\/?)(?:think|thinking|reasoning)>/i;
const LONGEST_TAG = "`</reasoning>".length;
const LONGEST_SENTENCE = 600;
const LONGEST_HELD = 40_000;
/** A model that stalls for this long is too slow for its reader to wait for all of the reply. */
const STALL_MS = 2000;

/** The pieces of a reply, with an `undefined` wherever it stalls. */
async function* withStalls(reply: AsyncGenerator<string>): AsyncGenerator<string | undefined> {
  try {
    for (;;) {
      const next = reply.next();
      let timer: NodeJS.Timeout | undefined;
      const stall = new Promise<undefined>((resolve) => (timer = setTimeout(resolve, STALL_MS, undefined)));
      if (!(await Promise.race([next, stall]).finally(() => clearTimeout(timer)))) yield undefined;
      const { done, value } = await next;
      if (done) return;
      yield value;
    }
  } finally {
    await reply.return(undefined);
  }
}

/** The prompt asks for the answer first, with a marker at the end of each sentence. Thinking does not open so. */
function opensWithAnswer(text: string): boolean {
  const [marker] = text.slice(0, LONGEST_SENTENCE).matchAll(MODEL_MARKER);
  if (!marker) return false;
  const [before, after] = [text.slice(0, marker.index).trim(), text.slice(marker.index + marker[0].length)];
  return splitSentences(before).length === 1 && (/[.!?。]$/.test(before) || /^[.!?。[]/.test(after));
}

/**
 * Some chat templates end the prompt with `<think>`, so a reply is known to have been thinking only when `</think>`
 * comes, and what was streamed cannot be taken back. The filter holds a reply back while it may be such thinking. It
 * learns from one model's replies, so that those of a model that does not think this way are held only at first.
 */
export function createThinkingFilter(): (reply: AsyncGenerator<string>) => AsyncGenerator<string> {
  let habit: "unknown" | "answers" | "thinks" = "unknown";

  return async function* (reply) {
    let held = "";
    let tail = "";
    let isLive = habit === "answers";
    let hasTag = false;
    try {
      for await (const piece of withStalls(reply)) {
        const text = piece ?? "";
        const isStalled = piece === undefined && held.trim() !== "";
        const recent = tail + text;
        const tag: RegExpExecArray | null = hasTag ? null : TAG.exec(recent);
        tail = recent.slice(-LONGEST_TAG);
        held += text;
        if (tag?.[1]) habit = "thinks";
        if (tag?.[1] && !isLive) held = recent.slice(tag.index + tag[0].length);
        hasTag ||= tag !== null;
        isLive ||= hasTag || (habit !== "thinks" && (isStalled || opensWithAnswer(held)));
        if (held.length > LONGEST_HELD && !isLive)
          throw new ModelFailure("did not stop writing", "Try another model.");
        if (!isLive) continue;
        yield held;
        held = "";
      }
    } catch (error) {
      if (error instanceof ModelFailure && habit !== "thinks") yield held;
      throw error;
    }
    if (habit === "unknown" && tail.trim()) habit = "answers";
    yield held;
  };
}
