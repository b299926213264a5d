import { z } from "zod";
import type { Answer, Message } from "../../../answer/answer.ts";
import { checkQuestion } from "../../../answer/limits.ts";
import { QuothError } from "../../../core/errors.ts";
import { citationList, withoutCitationList } from "../../citation-list.ts";
import type { RequestContext } from "../http/context.ts";
import { type Answering, recent } from "../service/answering.ts";
import { sideReply } from "./side-reply.ts";
import { readSideRequest, type Shape } from "./side-request.ts";

/** A request in either of OpenAI's protocols. */
export interface ClientRequest {
  messages: { role?: string; content?: string | { text?: string }[] | null }[];
  /** The JSON schema that the text is to follow. */
  schema?: unknown;
  /** The function that the client wants called. */
  tool?: { name: string; parameters?: unknown };
}

export interface Reply {
  /** With `tool`, its arguments. */
  text: string;
  tool?: string;
  /** The answer that `text` starts with. A side request has none. */
  answer?: Answer;
}

const objectSchema = z.object({
  properties: z.record(z.string(), z.object({ type: z.unknown().optional() })),
});

function shapeOf(schema: unknown): Shape {
  const properties = objectSchema.safeParse(schema).data?.properties ?? {};
  return Object.entries(properties).map(([key, { type }]) => ({
    key,
    isList: [type].flat().includes("array"),
  }));
}

function textOf({ content }: ClientRequest["messages"][number]): string {
  return typeof content === "string"
    ? content
    : (content ?? []).flatMap((part) => part.text ?? []).join("\n");
}

/** Up to the user's last message. Other roles, and parts that are not text, say nothing about what to search for. */
export function chatOf(messages: ClientRequest["messages"]): Message[] {
  const chat = messages.flatMap((message): Message[] => {
    const [{ role }, text] = [message, textOf(message)];
    if (role === "assistant") return text ? [{ role, content: withoutCitationList(text) }] : [];
    return role === "user" ? [{ role, content: text }] : [];
  });
  return chat.slice(0, chat.findLastIndex(({ role }) => role === "user") + 1);
}

/** Answers a question, or gives a side request what it asks for. `onText` gets the pieces of any text but a tool's. */
export async function replyTo(
  c: RequestContext,
  answering: Answering,
  { messages, schema, tool }: ClientRequest,
  onText?: (text: string) => void,
): Promise<Reply> {
  const chat = chatOf(messages);
  const system = messages.filter(({ role }) => role === "system" || role === "developer").map(textOf);
  const side = readSideRequest(system.join("\n"), chat, shapeOf(tool?.parameters ?? schema));
  if (side) {
    const text = await answering.quote(c, (quoter) =>
      sideReply(quoter, { ...side, chat: recent(side.chat) }),
    );
    if (tool && typeof side.wanted !== "string") return { text, tool: tool.name };
    onText?.(text);
    return { text };
  }

  const question = chat.at(-1)?.content;
  if (question === undefined)
    throw new QuothError("invalid_request", "No message has the role user. Put the question in one.");
  const answer = await answering.ask(
    c,
    { question: checkQuestion(question), history: chat.slice(0, -1) },
    onText,
  );
  const sources = citationList(answer);
  if (sources) onText?.(sources);
  return { text: answer.answer + sources, answer };
}
