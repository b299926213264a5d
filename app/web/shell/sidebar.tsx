import type { VNode } from "preact";
import { token } from "../api/client.ts";
import { status } from "../api/status.ts";
import { chats, deleteChat } from "../chat/chats.ts";
import { Button } from "../parts/button.tsx";
import { Icon, type IconName, Raven } from "../parts/icon.tsx";
import { address, route } from "../route.ts";
import { count } from "../wording.ts";
import { ThemeSwitch } from "./theme-switch.tsx";
import { forgetToken } from "./token-prompt.tsx";

export function Brand(): VNode {
  return (
    <a class="brand" href="#/">
      <Raven />
      Quoth
    </a>
  );
}

function Place(props: { path: string; icon: IconName; current: boolean; children: string }): VNode {
  return (
    <a class="place" href={address(props.path)} aria-current={props.current && "page"}>
      <Icon name={props.icon} />
      {props.children}
    </a>
  );
}

function ChatList({ openId }: { openId?: string }): VNode {
  return (
    <div class="chat-list">
      <p class="label">Chats</p>
      {chats.value.length === 0 && <p class="hint">Your chats stay in this browser.</p>}
      <ul>
        {chats.value.map((chat) => {
          const title = chat.turns[0]?.question.slice(0, 120);
          return (
            <li key={chat.id}>
              <a href={address(`chat/${chat.id}`)} title={title} aria-current={chat.id === openId && "page"}>
                {title}
              </a>
              <Button icon="trash" label={`Delete chat: ${title}`} onClick={() => deleteChat(chat)} />
            </li>
          );
        })}
      </ul>
    </div>
  );
}

export function Sidebar({ inert, onLeave }: { inert: boolean; onLeave(): void }): VNode {
  const { page, id } = route.value;
  const now = status.value;
  return (
    <nav
      class="sidebar"
      aria-label="Main"
      inert={inert}
      onClick={({ target }) => (target as Element).closest("a") && onLeave()}
    >
      <div class="sidebar-head">
        <Brand />
        <Button icon="close" label="Close the menu" onClick={onLeave} />
      </div>
      <Place path="" icon="plus" current={page === "chat" && !id}>
        New chat
      </Place>
      <Place path="search" icon="search" current={page === "search"}>
        Search
      </Place>
      <Place path="library" icon="library" current={page === "library"}>
        Library
      </Place>
      <ChatList openId={id} />
      <div class="sidebar-foot">
        <p>
          {now && count(now.threads, now.samples ? "sample thread" : "thread")}
          {token.value && <button onClick={forgetToken}>Forget the token</button>}
        </p>
        <ThemeSwitch />
      </div>
    </nav>
  );
}
