import { expect, test } from "vitest";
import { createKeptChats } from "./kept-chats.ts";

test.each([
  { chats: 2, characters: 100 },
  { chats: 100, characters: 8 },
])("forgets the oldest chat beyond %j", (most) => {
  const kept = createKeptChats(most);
  const chat = [{ role: "user", content: "Why?" }];
  for (const id of "abcd") kept.keep(id, chat);
  expect([..."abcd"].map(kept.get)).toEqual([undefined, undefined, chat, chat]);
});
