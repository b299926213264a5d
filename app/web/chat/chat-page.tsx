import type { VNode } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { loadRenderer } from "../markdown/markdown.tsx";
import { Activity } from "../parts/activity.tsx";
import { Button } from "../parts/button.tsx";
import { saveFile } from "../parts/take-away.ts";
import { useTitle } from "../parts/use-title.ts";
import { go } from "../route.ts";
import { chatAsMarkdown } from "./as-markdown.ts";
import { type Chat, deleteChat, findChat } from "./chats.ts";
import { Composer } from "./composer.tsx";
import { Preview } from "./preview.tsx";
import { TurnView } from "./turn.tsx";
import { Welcome } from "./welcome.tsx";

function save(chat: Chat): void {
  const words = chat.turns[0]?.question.toLowerCase().match(/[\p{L}\p{N}]{1,24}/gu) ?? [];
  const name = ["quoth", ...words.slice(0, 6)].join("-");
  saveFile(`${name}.md`, new Blob([chatAsMarkdown(chat)], { type: "text/markdown" }));
}

function Conversation({ chat }: { chat: Chat }): VNode {
  const turns = useRef<HTMLDivElement>(null);
  const isRendered = chat.turns.some(({ answer }) => answer) && Boolean(loadRenderer());
  // An answer is read from its top, so the view goes to the newest question and does not chase the text.
  useEffect(() => {
    if (chat.turns.length > 1) turns.current?.lastElementChild?.scrollIntoView({ block: "start" });
  }, [chat.turns.at(-1)?.id, isRendered]);

  function remove(): void {
    deleteChat(chat);
    go("#/");
  }

  return (
    <div class="conversation">
      <header class="chat-bar">
        <h1 class="unseen">Chat</h1>
        <Button icon="download" label="Save as Markdown" onClick={() => save(chat)} />
        <Button icon="trash" label="Delete this chat" onClick={remove} />
      </header>
      <div class="turns" ref={turns}>
        {chat.turns.map((turn) => (
          <TurnView key={turn.id} chat={chat} turn={turn} />
        ))}
      </div>
      <div class="column dock">
        <Activity />
        <Composer chat={chat} />
      </div>
      <Preview />
    </div>
  );
}

export function ChatPage({ id }: { id?: string }): VNode {
  const chat = findChat(id);
  useTitle(chat?.turns[0]?.question);
  return chat ? <Conversation key={chat.id} chat={chat} /> : <Welcome />;
}
