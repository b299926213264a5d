import type { Message } from "../../../answer/answer.ts";
import { stem } from "../../../text/terms.ts";
import { isStopWord } from "../../../text/stop-words.ts";
import { findTranscript } from "./transcript.ts";

/** How much of an instruction is read, on each side of the chat that it quotes. */
const LONGEST_INSTRUCTION = 8000;
const MOST_FIELDS = 20;

/** What a front end may ask for, and the words that name it in a sentence or as a key. */
const NAMES = {
  title: /\b(?:title|headline)s?\b/i,
  tags: /\b(?:tags|keywords|categories)\b/i,
  followUps: /\b(?:follow ?-?ups?|suggestions|questions)\b/i,
  queries: /\bquer(?:y|ies)\b/i,
  emoji: /\bemojis?\b/i,
  completion: /^(?:text|completion)$/i,
  language: /^language$/i,
};
export type Product = keyof typeof NAMES;

const COMMAND =
  /\b(?:generate|write|create|provide|suggest|give|produce|propose|predict|summari[sz]e|come up with|task is)\b/i;
const CHAT = /\b(?:chat|conversation|dialog(?:ue)?|messages?|history|speaker)\b/i;
/** With the word after it, which tells "this chat, in five words" from "this chat window". */
const THIS_CHAT = /\b(?:this|our|above) (?:chat|conversation)\b(?: (\p{L}+))?/iu;
const ANSWER = /answer|response|respond to|reply to|assistant/i;
const JSON_KEY = /[{,]\s{0,40}["']([\w -]{1,40})["']\s{0,4}:\s{0,4}(\[?)/g;

/** A key of the JSON object that is wanted. One with no `product` is left empty. */
export interface Field {
  key: string;
  isList: boolean;
  product?: Product;
}

/** The keys that a request's `response_format` or tool prescribes. */
export type Shape = Omit<Field, "product">[];

/** A front end's request about a chat, such as for its title. It is no turn of that chat. */
export interface SideRequest {
  instruction: string;
  chat: Message[];
  /** The fields of a JSON object, or the one thing to give as plain text. */
  wanted: Field[] | Product;
}

function firstProductIn(text: string): Product | undefined {
  return (Object.keys(NAMES) as Product[])
    .map((product) => ({ product, at: text.search(NAMES[product]) }))
    .filter(({ at }) => at >= 0)
    .sort((a, b) => a.at - b.at)[0]?.product;
}

/** Undefined unless all that matters in the shape can be given. A key for an answer makes it a question. */
function fieldsOf(shape: Shape): Field[] | undefined {
  const fields = shape.slice(0, MOST_FIELDS).map((field) => ({
    ...field,
    product: firstProductIn(field.key.replace(/_|(?<=[a-z])(?=[A-Z])/g, " ")),
  }));
  const isKnown = fields.some(({ product }) => product && product !== "language");
  return isKnown && !fields.some(({ key }) => ANSWER.test(key)) ? fields : undefined;
}

/** The keys of the instruction's examples. */
function shapeShownIn(instruction: string): Shape {
  const shown = [...instruction.matchAll(JSON_KEY)].map(([, key = "", bracket]) => ({
    key,
    isList: !!bracket,
  }));
  return shown.filter(({ key }, i) => shown.findIndex((one) => one.key === key) === i);
}

/** What the instruction's first command is to make. */
function commandedBy(instruction: string): Product | undefined {
  const at = instruction.search(COMMAND);
  return at < 0 ? undefined : firstProductIn(instruction.slice(at).split(/(?<=\p{L})[.!]\s/u)[0] ?? "");
}

/** People ask, and speak of themselves. A template does neither, outside its quoted examples. */
function isFromPerson(instruction: string): boolean {
  const own = instruction
    .replace(/"[^"\n]*"|`[^`\n]*`/g, "")
    .replace(/\b(?:can|could|would) you[^?\n]*\?|\bI (?:want|need|would like) you\b/gi, "");
  return /[?？](?:\s|$)|\bI\b|\b[Mm]y\b/.test(own);
}

/** `leadsChat`: the instruction is seen to be about the chat, even if it never says so. */
type Parts = Omit<SideRequest, "wanted"> & { leadsChat?: boolean };

const start = (text: string): string => text.slice(0, LONGEST_INSTRUCTION);

/** One message quotes the chat. Its instruction is in that message, or else in the system prompt. */
function withQuotedChat(system: string, [message, ...others]: Message[]): Parts | undefined {
  const quoted = others.length === 0 ? findTranscript(message?.content ?? system) : undefined;
  if (!quoted) return undefined;
  const own = `${start(quoted.before)}\n${start(quoted.after)}`;
  const instructs = !message || COMMAND.test(own) || shapeShownIn(own).length > 0;
  return {
    instruction: instructs ? own : `${start(system)}\n${own}`,
    chat: quoted.chat,
    leadsChat: quoted.isEnclosed && !quoted.after.trim(),
  };
}

/** The instruction is added to the chat as its last message. */
function asLastMessage(messages: Message[]): Parts | undefined {
  const instruction = start(messages.at(-1)?.content ?? "");
  const [mention, next] = THIS_CHAT.exec(instruction) ?? [];
  const isOnChat = mention && (!next || isStopWord(stem(next)));
  return messages.length > 1 && isOnChat ? { instruction, chat: messages.slice(0, -1) } : undefined;
}

/** The system prompt opens by asking for a title for the one message, and not for an answer to it. */
function asSystemPrompt(system: string, chat: Message[]): Parts | undefined {
  const instruction = start(system).trim();
  const opening = instruction.split(/(?<=[.!])\s|\n/, 2).join(" ");
  const isForTitle =
    commandedBy(opening) === "title" && /\ba\b[^.]{0,60}\btitle\b/i.test(opening) && CHAT.test(opening);
  return chat.length === 1 && isForTitle && !ANSWER.test(opening) ? { instruction, chat } : undefined;
}

/**
 * Undefined for a question. Templates differ and users edit them, so none is known by its sentences. A side request
 * is an instruction that comes with a chat, and that either shows the shape of its reply or names what to make.
 */
export function readSideRequest(
  system: string,
  messages: Message[],
  shape: Shape = [],
): SideRequest | undefined {
  const quoted = withQuotedChat(system, messages);
  const parts = quoted ?? asLastMessage(messages) ?? asSystemPrompt(system, messages);
  if (!parts) return undefined;
  const { instruction, chat, leadsChat } = parts;
  // What a template completes stands in an element of its own, in the user's words.
  if (isFromPerson(instruction.replace(/<(\w{1,20})>[^<]*<\/\1>/g, ""))) return undefined;
  const keys = shape.length > 0 ? shape : shapeShownIn(instruction);
  const fields = fieldsOf(keys);
  const product = leadsChat || CHAT.test(instruction) ? commandedBy(instruction) : undefined;
  const wanted = keys.length > 0 ? (quoted || product) && fields : product;
  return wanted ? { instruction, chat, wanted } : undefined;
}
