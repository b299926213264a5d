import { type Annotation, annotationsOf } from "./annotations.ts";
import type { Reply } from "./reply.ts";

/** Clients expect the field, and Quoth bills for nothing. */
const USAGE = {
  input_tokens: 0,
  input_tokens_details: { cached_tokens: 0 },
  output_tokens: 0,
  output_tokens_details: { reasoning_tokens: 0 },
  total_tokens: 0,
};

/** Builds a response of the Responses API, and tells each step as that API's event. */
export interface ResponseBuilder {
  addText(text: string): void;
  /** Returns the whole response. */
  finish(reply: Reply): object;
}

function textPart(text: string, annotations: Annotation[] = []): object {
  return { type: "output_text", text, annotations, logprobs: [] };
}

/** `head` has the response's fields that never change. Nothing is told before there is output, so an early failure keeps its status. */
export function createResponseBuilder(
  { head, key }: { head: object; key: string },
  tell: (type: string, fields: object) => void = () => {},
): ResponseBuilder {
  const message = { type: "message", id: `msg_${key}`, role: "assistant" };
  const inText = { item_id: message.id, output_index: 0, content_index: 0 };
  let isOpen = false;

  function open(item: object): void {
    const response = { ...head, status: "in_progress", output: [], usage: null };
    tell("response.created", { response });
    tell("response.in_progress", { response });
    tell("response.output_item.added", { output_index: 0, item: { ...item, status: "in_progress" } });
    isOpen = true;
  }

  function addText(delta: string): void {
    if (!isOpen) {
      open({ ...message, content: [] });
      tell("response.content_part.added", { ...inText, part: textPart("") });
    }
    tell("response.output_text.delta", { ...inText, delta, logprobs: [] });
  }

  function finishMessage({ text, answer }: Reply): object {
    const annotations = answer ? annotationsOf(answer) : [];
    for (const [i, annotation] of annotations.entries())
      tell("response.output_text.annotation.added", { ...inText, annotation_index: i, annotation });
    const part = textPart(text, annotations);
    tell("response.output_text.done", { ...inText, text, logprobs: [] });
    tell("response.content_part.done", { ...inText, part });
    return { ...message, content: [part] };
  }

  function finishCall({ text, tool: name }: Reply): object {
    const call = { type: "function_call", id: `fc_${key}`, call_id: `call_${key}`, name };
    const inCall = { item_id: call.id, output_index: 0 };
    open({ ...call, arguments: "" });
    tell("response.function_call_arguments.delta", { ...inCall, delta: text });
    tell("response.function_call_arguments.done", { ...inCall, name, arguments: text });
    return { ...call, arguments: text };
  }

  return {
    addText,
    finish(reply) {
      const item = { ...(reply.tool ? finishCall(reply) : finishMessage(reply)), status: "completed" };
      const response = { ...head, status: "completed", output: [item], usage: USAGE };
      tell("response.output_item.done", { output_index: 0, item });
      tell("response.completed", { response });
      return response;
    },
  };
}
