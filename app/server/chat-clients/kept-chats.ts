import type { Message } from "../../../answer/answer.ts";

/** The chats behind the latest responses, in memory only, for clients that send an id in place of a chat. */
export interface KeptChats {
  keep(id: string, chat: Message[]): void;
  get(id: string): Message[] | undefined;
}

/** The oldest chat is forgotten first. */
export function createKeptChats(most: { chats: number; characters: number }): KeptChats {
  const chats = new Map<string, Message[]>();
  const sizeOf = (chat: Message[]): number => chat.reduce((size, { content }) => size + content.length, 0);
  let characters = 0;
  return {
    keep(id, chat) {
      // A copy, since a slice of a string holds on to all of the request that it came from.
      chats.set(id, structuredClone(chat));
      characters += sizeOf(chat);
      for (const [oldest, forgotten] of chats) {
        if (chats.size <= most.chats && characters <= most.characters) break;
        chats.delete(oldest);
        characters -= sizeOf(forgotten);
      }
    },
    get: (id) => chats.get(id),
  };
}
