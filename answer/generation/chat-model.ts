import { setTimeout as sleep } from "node:timers/promises";
import type { AIMessageChunk } from "@langchain/core/messages";
import { LangChainTracer } from "@langchain/core/tracers/tracer_langchain";
import type { Prompt, PromptValues } from "../../prompts/templates.ts";
import { type Call, createClient, type ServerReply, wishesOf } from "./clients.ts";
import { failureOf, ModelFailure } from "./failure.ts";
import { checkEnd, type ReplyEnd, withChunk } from "./reply-end.ts";
import type { Generation } from "./settings.ts";
import { tokensIn } from "./token-budget.ts";
import { openTransport } from "./transport.ts";
import { createThinkingFilter } from "./unopened-thinking.ts";

const TRIES = 2;
const RETRY_MS = { least: 300, most: 3000 };
/** A reply that keeps coming is stopped after this many timeouts. */
const WHOLE_REPLY = 6;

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
  const raw = extra.__raw_response as { choices?: { delta?: object }[] } | undefined;
  const fields = Object.entries({ ...extra, ...raw?.choices?.[0]?.delta }) as [
    string,
    { length?: number } | null,
  ][];
  return (
    content.length > 0 ||
    fields.some(([name, value]) => /^(?:reasoning|thinking)/.test(name) && value?.length)
  );
}

/** The wishes that an error names. A gateway may put any status on it. */
function refusedIn(reply: ServerReply | undefined, wishes: Call["wishes"]): string[] {
  return Object.keys(wishes).filter((name) => new RegExp(`\\b${name}\\b`, "i").test(reply?.body ?? ""));
}

export async function openChatModel(options: Generation & { prompt: Prompt }): Promise<ChatModel> {
  const { prompt, timeoutMs, trace } = options;
  const transport = await openTransport(options.url);
  const withoutThinking = createThinkingFilter();
  /** One that the server has refused is not sent again. */
  const granted = wishesOf(options);
  // This loads the provider's package, which the first question should not wait for.
  await createClient(options, { transport, wishes: {}, signal: AbortSignal.abort(), onReply() {} });

  async function* call(values: PromptValues, signal: AbortSignal): AsyncGenerator<AIMessageChunk> {
    const wishes = { ...granted };
    let reply: ServerReply | undefined;
    try {
      const client = await createClient(options, {
        transport,
        wishes,
        signal,
        onReply: (given) => (reply = given),
      });
      yield* await prompt.template
        .pipe(client)
        .stream(values, { signal, callbacks: trace ? [] : [new SilentTracer()] });
      // Some clients end quietly when they are stopped.
      signal.throwIfAborted();
    } catch (error) {
      signal.throwIfAborted();
      const failure = failureOf(error, reply, { ...options, mayUseProxy: transport.mayUseProxy });
      // Any other failure has a cause of its own, even if its message happens to name a wish.
      const refused = failure.message === "failed" ? refusedIn(reply, wishes) : [];
      if (refused.length === 0) throw failure;
      for (const name of refused) delete granted[name];
      yield* call(values, signal);
    }
  }

  async function* write(values: PromptValues, leaving?: AbortSignal): AsyncGenerator<string> {
    const stop = new AbortController();
    const signal = leaving ? AbortSignal.any([leaving, stop.signal]) : stop.signal;
    function limit(ms: number, problem: string): NodeJS.Timeout {
      const detail = `${problem} ${ms / 1000} s. Raise --llm-timeout for a slow model.`;
      return setTimeout(() => stop.abort(new ModelFailure("took too long", detail)), ms);
    }
    const silence = limit(timeoutMs, "It sent nothing for");
    const whole = limit(timeoutMs * WHOLE_REPLY, "It was not done after");
    const estimated = tokensIn([prompt.text, ...Object.values(values)].join("\n"));
    try {
      for (let tries = 1; ; tries++) {
        let end: ReplyEnd = { tail: "" };
        try {
          for await (const chunk of call(values, signal)) {
            if (showsLife(chunk)) silence.refresh();
            end = withChunk(end, chunk);
            yield chunk.text;
          }
          checkEnd(end, options, estimated);
          return;
        } catch (error) {
          const waitMs =
            error instanceof ModelFailure && !end.tail && tries < TRIES ? error.retryAfterMs : undefined;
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
  }

  return (values, leaving) => withoutThinking(write(values, leaving));
}
