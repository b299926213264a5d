import { signal } from "@preact/signals";
import type { Answer } from "../../../answer/answer.ts";
import { toast } from "../parts/messages.tsx";
import { inBrowser } from "../storage.ts";

export interface Turn {
  id: string;
  question: string;
  answer?: Answer;
  /** What had come of an answer that was stopped or broke off. */
  partial?: string;
  error?: string;
  feedback?: { id: string; verdict: "right" | "wrong" };
}

export interface Chat {
  id: string;
  askedAt: number;
  turns: Turn[];
}

const KEY = "chat:";

const newestFirst = (all: Chat[]): Chat[] => all.toSorted((a, b) => b.askedAt - a.askedAt);

function readChats(): Chat[] {
  const keys = inBrowser.keys().filter((key) => key.startsWith(KEY));
  const stored = keys.map((key) => inBrowser.read<Chat>(key));
  return newestFirst(
    stored.filter((chat): chat is Chat => Array.isArray(chat?.turns) && chat.turns.length > 0),
  );
}

/** Each has a key of its own in storage, so that two tabs do not write over each other's chats. */
export const chats = signal(readChats());
addEventListener("storage", () => (chats.value = readChats()));

export function newId(): string {
  return Date.now().toString(36) + Math.random().toString(36).slice(2, 6);
}

export function findChat(id: string | undefined): Chat | undefined {
  return chats.value.find((chat) => chat.id === id);
}

export function saveChat(chat: Chat): void {
  chats.value = newestFirst([chat, ...chats.value.filter(({ id }) => id !== chat.id)]);
  if (!inBrowser.write(KEY + chat.id, chat)) {
    toast(
      "This chat will not survive a reload: the browser's storage is full or off. Delete some older chats.",
    );
  }
}

export function changeTurn(chatId: string, turnId: string, change: Partial<Turn>): void {
  const chat = findChat(chatId);
  if (!chat) return;
  saveChat({
    ...chat,
    turns: chat.turns.map((turn) => (turn.id === turnId ? { ...turn, ...change } : turn)),
  });
}

export function deleteChat(chat: Chat): void {
  chats.value = chats.value.filter(({ id }) => id !== chat.id);
  inBrowser.write(KEY + chat.id, undefined);
  toast("Chat deleted", () => saveChat(chat));
}
