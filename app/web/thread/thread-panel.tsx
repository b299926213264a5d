import type { VNode } from "preact";
import { useEffect, useMemo, useRef } from "preact/hooks";
import { groupBy } from "../../../core/group-by.ts";
import { findChat } from "../chat/chats.ts";
import { Button } from "../parts/button.tsx";
import { Problem } from "../parts/messages.tsx";
import { besideAddress, go, route } from "../route.ts";
import { useThread } from "./thread-page.tsx";
import { copyAddress, Thread } from "./thread.tsx";

export function closePanel(): void {
  go(besideAddress());
}

/** The thread that the address names, beside the page, with the words that its turn quoted marked. */
export function ThreadPanel({ id }: { id: string }): VNode {
  const { query, id: chatId } = route.value;
  const postId = query.get("post") ?? undefined;
  const { data, error } = useThread(id);
  const panel = useRef<HTMLElement>(null);
  const opener = useRef(document.activeElement);

  const citations = findChat(chatId)?.turns.find((turn) => turn.id === query.get("turn"))?.answer?.citations;
  const quotes = useMemo(
    () =>
      new Map(
        [...groupBy(citations ?? [], (one) => one.postId)].map(([post, own]) => [
          post,
          own.flatMap((one) => one.quotes),
        ]),
      ),
    [citations],
  );

  useEffect(() => {
    if (document.activeElement?.closest("main")) opener.current = document.activeElement;
    panel.current?.querySelector<HTMLElement>(".panel-body")?.focus();
  }, [id, postId]);

  // The opener can take focus again only once the page behind has ceased to be inert.
  useEffect(() => () => void setTimeout(() => (opener.current as HTMLElement | null)?.focus()), []);

  const thread = data?.threadId === id ? data : undefined;
  return (
    <aside class="panel" ref={panel} aria-label="Thread">
      <div class="panel-bar">
        <p>
          <strong>{thread?.title}</strong>
          <span>{thread?.source}</span>
        </p>
        <Button icon="link" label="Copy link to this thread" onClick={() => copyAddress(id)} />
        <Button icon="close" label="Close the thread" onClick={closePanel} />
      </div>
      <div class="panel-body" tabIndex={-1}>
        {error && <Problem>{error}</Problem>}
        {thread && <Thread thread={thread} postId={postId} quotes={quotes} Heading="h2" />}
      </div>
    </aside>
  );
}
