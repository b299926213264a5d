import { setTimeout as sleep } from "node:timers/promises";
import type { AIMessageChunk } from "@langchain/core/messages";
import { LangChainTracer } from "@langchain/core/tracers/tracer_langchain";
import type { Prompt, PromptValues } from "../../prompts/templates.ts";
import { createClient } from "./clients.ts";
import { failureOf, ModelFailure } from "./failure.ts";
import type { Generation } from "./settings.ts";

const TRIES = 2;
const RETRY_MS = { least: 300, most: 3000 };
/** A reply that keeps coming is stopped after this many timeouts. */
const WHOLE_REPLY = 6;
const TAIL = 8;

/** Streams the text of a reply. Throws a `ModelFailure`, or the signal's reason. To stop reading cancels the call. */
export type ChatModel = (values: PromptValues, signal?: AbortSignal) => AsyncIterable<string>;

/** LangChain adds its tracer whenever the environment asks for one, unless the run has one. This one's client sends nothing. */
class SilentTracer extends LangChainTracer {
  constructor() {
    super({ client: { async createRun() {}, async updateRun() {} } });
  }

  override copyWithTracingConfig(): this {
    return this;
  }

  // LangChain's own logs an error for a reply that had no chunk.
  override onLLMEnd(): void {}
}

/** Reasoning is a sign of life, though it is no text. An empty chunk is none. */
function showsLife({ content, additional_kwargs: extra }: AIMessageChunk): boolean {
  return content.length > 0 || Boolean(extra.reasoning_content);
}

function stopReason({ response_metadata: metadata, additional_kwargs: extra }: AIMessageChunk): unknown {
  const { finish_reason, done_reason, stop_reason } = { ...extra, ...metadata } as Record<string, unknown>;
  return finish_reason ?? done_reason ?? stop_reason;
}

/** Throws unless the reply is whole. Some servers give no reason, and then its last characters must tell. */
function checkEnd(reason: unknown, tail: string): void {
  if (reason === "length" || reason === "max_tokens")
    throw new ModelFailure(
      "ran out of room",
      "Its reply hit the length limit. Lower --llm-budget, or give it more context.",
    );
  if (!reason && !/[.!?\]`]$/.test(tail.trimEnd()))
    throw new ModelFailure(
      "broke off",
      "Its reply was no whole stream. Check that --llm-url is the API's base URL.",
      0,
    );
}

export async function openChatModel(options: Generation & { prompt: Prompt }): Promise<ChatModel> {
  const { prompt, timeoutMs, key, trace } = options;
  // This loads the provider's package, which the first question should not wait for.
  await createClient(options);

  async function* call(values: PromptValues, signal: AbortSignal): AsyncGenerator<AIMessageChunk> {
    let response: Response | undefined;
    try {
      const client = await createClient(options, { signal, onResponse: (given) => (response = given) });
      yield* await prompt.template
        .pipe(client)
        .stream(values, { signal, callbacks: trace ? [] : [new SilentTracer()] });
      // Some clients end quietly when they are stopped.
      signal.throwIfAborted();
    } catch (error) {
      signal.throwIfAborted();
      throw failureOf(error, response, key);
    }
  }

  return async function* (values, leaving) {
    const stop = new AbortController();
    const signal = leaving ? AbortSignal.any([leaving, stop.signal]) : stop.signal;
    function limit(ms: number, problem: string): NodeJS.Timeout {
      const detail = `${problem} ${ms / 1000} s. Raise --llm-timeout for a slow model.`;
      return setTimeout(() => stop.abort(new ModelFailure("took too long", detail)), ms);
    }
    const silence = limit(timeoutMs, "It sent nothing for");
    const whole = limit(timeoutMs * WHOLE_REPLY, "It was not done after");
    let tail = "";
    try {
      for (let tries = 1; ; tries++) {
        try {
          let reason: unknown;
          for await (const chunk of call(values, signal)) {
            if (showsLife(chunk)) silence.refresh();
            reason = stopReason(chunk) ?? reason;
            tail = (tail + chunk.text).slice(-TAIL);
            yield chunk.text;
          }
          checkEnd(reason, tail);
          return;
        } catch (error) {
          const waitMs =
            error instanceof ModelFailure && !tail && tries < TRIES ? error.retryAfterMs : undefined;
          if (waitMs === undefined || waitMs > RETRY_MS.most) throw error;
          await sleep(Math.max(waitMs, RETRY_MS.least), undefined, { signal }).catch(() =>
            Promise.reject(error),
          );
        }
      }
    } finally {
      clearTimeout(silence);
      clearTimeout(whole);
      stop.abort();
    }
  };
}
