import { signal } from "@preact/signals";
import type { VNode } from "preact";
import { useEffect, useLayoutEffect, useRef } from "preact/hooks";
import { connection } from "../api/client.ts";
import { ChatPage } from "../chat/chat-page.tsx";
import { CutsPage } from "../library/cuts-page.tsx";
import { WindowDrop } from "../library/drop-zone.tsx";
import { LibraryPage } from "../library/library-page.tsx";
import { Button } from "../parts/button.tsx";
import { Icon } from "../parts/icon.tsx";
import { Messages } from "../parts/messages.tsx";
import { route } from "../route.ts";
import { SearchPage } from "../search/search-page.tsx";
import { ThreadPage } from "../thread/thread-page.tsx";
import { closePanel, ThreadPanel } from "../thread/thread-panel.tsx";
import { matches } from "./media.ts";
import { Brand, Sidebar } from "./sidebar.tsx";
import { TokenPrompt } from "./token-prompt.tsx";

/** Here the sidebar and the thread cover the page. The same width stands in the style sheets. */
const isNarrow = matches("(max-width: 860px)");
const menuOpen = signal(false);

function focusOn(selector: string): void {
  // After the next render, since an inert element cannot take focus.
  setTimeout(() => document.querySelector<HTMLElement>(selector)?.focus());
}

function showMenu(open: boolean): void {
  if (menuOpen.value === open) return;
  menuOpen.value = open;
  focusOn(open ? ".sidebar .place" : ".top-bar button");
}

function onShortcut(event: KeyboardEvent): void {
  const isTyping = (event.target as Element).matches("input, textarea");
  if (event.key === "Escape" && menuOpen.value) showMenu(false);
  else if (event.key === "Escape" && route.value.query.has("thread")) closePanel();
  else if (event.key === "/" && !isTyping && !event.ctrlKey && !event.metaKey) {
    event.preventDefault();
    focusOn("[data-main-field]");
  }
}

function Page(): VNode {
  const { page, id, postId } = route.value;
  if (page === "search") return <SearchPage />;
  if (page === "library") return id ? <CutsPage key={id} id={id} /> : <LibraryPage />;
  if (page === "thread" && id) return <ThreadPage key={id} id={id} postId={postId} />;
  return <ChatPage id={id} />;
}

export function App(): VNode {
  const main = useRef<HTMLElement>(null);
  const { page, id, query } = route.value;
  const threadId = query.get("thread");
  const inMenu = isNarrow.value && menuOpen.value;
  const isCovered = inMenu || (isNarrow.value && threadId !== null);

  useEffect(() => addEventListener("keydown", onShortcut), []);
  useLayoutEffect(() => main.current?.scrollTo(0, 0), [page, id]);

  if (connection.value === "locked") return <TokenPrompt />;
  return (
    <div class={`app${threadId ? " with-panel" : ""}${inMenu ? " with-menu" : ""}`}>
      <button class="skip button solid" inert={isCovered} onClick={() => main.current?.focus()}>
        Skip to the content
      </button>
      <Sidebar inert={isNarrow.value && !inMenu} onLeave={() => showMenu(false)} />
      {inMenu && <div class="scrim" onClick={() => showMenu(false)} />}
      <div class="stage" inert={isCovered}>
        <header class="top-bar">
          <Button icon="menu" label="Menu" aria-expanded={inMenu} onClick={() => showMenu(true)} />
          <Brand />
          <a class="button quiet square" href="#/" aria-label="New chat">
            <Icon name="plus" />
          </a>
        </header>
        {connection.value === "lost" && (
          <p class="offline" role="alert">
            The server is not answering. What you typed is kept, and this page will reconnect by itself.
          </p>
        )}
        <main ref={main} tabIndex={-1}>
          <Page />
        </main>
      </div>
      {threadId && <ThreadPanel id={threadId} />}
      <WindowDrop />
      <Messages />
    </div>
  );
}
