import type { AIMessageChunk } from "@langchain/core/messages";
import { contextOf } from "./clients.ts";
import { ModelFailure, overflow } from "./failure.ts";
import type { Generation } from "./settings.ts";

/** The finish reasons of OpenAI, Anthropic and Ollama, and of servers that copy OpenAI. */
const REASONS = {
  whole: ["stop", "end_turn", "stop_sequence"],
  full: ["length", "max_tokens", "max_output_tokens", "model_length", "model_context_window_exceeded"],
  filtered: ["content_filter", "refusal"],
  unfinished: ["tool_calls", "function_call", "tool_use", "pause_turn", "load", "unload", "abort", "error"],
};
const TAIL = 8;
const LEAST_CONTEXT = 256;

/** What a stream has told of how it ends. */
export interface ReplyEnd {
  reason?: string;
  /** As the server counts them. */
  promptTokens?: number;
  /** The last characters of the text. */
  tail: string;
}

export function withChunk(end: ReplyEnd, chunk: AIMessageChunk): ReplyEnd {
  const told = { ...chunk.additional_kwargs, ...chunk.response_metadata } as Record<string, unknown>;
  const incomplete = told.incomplete_details as { reason?: string } | undefined;
  const reason = [told.done_reason, told.finish_reason, told.stop_reason, incomplete?.reason].find(
    (one) => typeof one === "string",
  );
  return {
    reason: reason || end.reason,
    promptTokens: chunk.usage_metadata?.input_tokens || end.promptTokens,
    tail: (end.tail + chunk.text).slice(-TAIL),
  };
}

/**
 * Ollama counts a prompt after it has cut it, so the count is the size of the context. Where Quoth did not set that
 * size, it is a power of two unless someone chose otherwise. A whole prompt has such a length about once in a thousand.
 */
function wasCut(generation: Generation, counted: number, estimated: number): boolean {
  const isUsualSize = counted >= LEAST_CONTEXT && Number.isInteger(Math.log2(counted));
  return (
    counted === contextOf(generation) ||
    (isUsualSize && counted < estimated && generation.provider !== "anthropic")
  );
}

/** Throws unless the prompt was read whole and the reply is whole. `estimated` is the prompt's size in tokens. */
export function checkEnd(
  { reason = "", promptTokens = 0, tail }: ReplyEnd,
  generation: Generation,
  estimated: number,
): void {
  if (wasCut(generation, promptTokens, estimated))
    throw overflow(`Its server seems to have cut the prompt to ${promptTokens} tokens.`);
  const told = `Its finish reason was ${reason}.`;
  if (REASONS.full.includes(reason)) {
    const wayOut = contextOf(generation)
      ? "Raise --llm-budget, which sets the size of its context."
      : "Lower --llm-budget, or give it more context.";
    throw new ModelFailure("ran out of room", `${told} ${wayOut}`);
  }
  if (REASONS.filtered.includes(reason))
    throw new ModelFailure("was stopped by a content filter", `${told} Try another model.`);
  if (REASONS.unfinished.includes(reason))
    throw new ModelFailure("broke off", `${told} See its server's log.`, 0);
  // Some servers give no reason, or one of their own, and then the last characters must tell.
  if (!REASONS.whole.includes(reason) && !/[.!?。！？\]`]$/.test(tail.trimEnd()))
    throw new ModelFailure(
      "broke off",
      "Its reply was no whole stream. Check that --llm-url is the API's base URL.",
      0,
    );
}
