import type { Message } from "../../../answer/answer.ts";
import { withoutCitationList } from "../../citation-list.ts";

/** `USER: `, `AI: `, `**User:** ` or `||>User:` at the start of a line. */
const SPEAKER = /^[ \t|>*#]{0,12}(?:(user|human)|assistant|ai|bot|response|(system|tool))\*{0,2}:\*{0,2}/gim;
const CHAT_ELEMENT = /^[ \t]{0,12}<((?:chat|conversation)(?:[_-]?history)?|history|messages|transcript)>/im;
const QUOTED_MESSAGE = /^message: ?(```|""")/im;
const LONGEST_CHAT = 200_000;

/** A message that quotes a chat, and its own words on either side of that chat. */
export interface Transcript {
  before: string;
  chat: Message[];
  after: string;
  /** Marks stand around the chat, as a template would put them. */
  isEnclosed?: boolean;
}

function turnsOf(text: string): Message[] {
  const labels = [...text.matchAll(SPEAKER)];
  return labels.flatMap(({ 0: label, 1: user, 2: other, index }, i): Message[] => {
    const content = text.slice(index + label.length, labels[i + 1]?.index).trim();
    if (other || !content) return [];
    return [user ? { role: "user", content } : { role: "assistant", content: withoutCitationList(content) }];
  });
}

/** The chat may hold the closing mark too, so the last one counts. */
function enclosed(text: string, opening: RegExp, closing: (name: string) => string): Transcript | undefined {
  const opened = opening.exec(text);
  if (!opened) return undefined;
  const { 0: mark, 1: name = "", index } = opened;
  const end = text.lastIndexOf(closing(name));
  if (end < index + mark.length) return undefined;
  const inner = text
    .slice(index + mark.length, end)
    .slice(0, LONGEST_CHAT)
    .trim();
  const turns = turnsOf(inner);
  return {
    before: text.slice(0, index),
    chat: turns.length > 0 || !inner ? turns : [{ role: "user", content: inner }],
    after: text.slice(end + closing(name).length),
    isEnclosed: true,
  };
}

/** One label is no chat: "User: root" stands in many a question. */
function labelled(text: string): Transcript | undefined {
  const labels = [...text.matchAll(SPEAKER)];
  if (!labels.some(([, user]) => user) || !labels.some(([, user, other]) => !user && !other))
    return undefined;
  const [before, chat] = [text.slice(0, labels[0]?.index), turnsOf(text)];
  // Nothing marks the end of such a chat, so its last paragraph is the instruction only if there is no other.
  return {
    before,
    chat,
    after: /\S\s+\S/.test(before) ? "" : (text.trim().split("\n\n").slice(1).at(-1) ?? ""),
  };
}

export function findTranscript(text: string): Transcript | undefined {
  return (
    enclosed(text, CHAT_ELEMENT, (name) => `</${name}>`) ??
    enclosed(text, QUOTED_MESSAGE, (fence) => fence) ??
    labelled(text.slice(0, LONGEST_CHAT))
  );
}
