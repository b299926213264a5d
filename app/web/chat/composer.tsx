import type { VNode } from "preact";
import { useEffect, useLayoutEffect, useRef } from "preact/hooks";
import { status } from "../api/status.ts";
import { Button } from "../parts/button.tsx";
import { ask, draft, streams } from "./asking.ts";
import type { Chat } from "./chats.ts";

export function Composer({ chat }: { chat?: Chat }): VNode {
  const box = useRef<HTMLTextAreaElement>(null);
  const stream = streams.value[chat?.turns.at(-1)?.id ?? ""];
  const waiting = status.value?.ready === false && status.value.threads === 0;
  const canAsk = draft.value.trim() !== "" && !stream && !waiting;

  useLayoutEffect(() => {
    if (!box.current) return;
    box.current.style.height = "0";
    box.current.style.height = `${box.current.scrollHeight}px`;
  }, [draft.value]);

  useEffect(() => {
    // On a phone, focus would raise the keyboard over the answer.
    if (!matchMedia("(pointer: coarse)").matches) box.current?.focus({ preventScroll: true });
  }, [chat?.id]);

  function submit(event: Event): void {
    event.preventDefault();
    if (canAsk) ask(draft.value, chat);
  }

  function onKeyDown(event: KeyboardEvent): void {
    // Safari ends a composition before the key that confirms it, and marks that key only by this code.
    if (event.isComposing || event.keyCode === 229) return;
    if (event.key === "Enter" && !event.shiftKey) submit(event);
    if (event.key === "Escape") stream?.stop();
  }

  return (
    <form class="composer" onSubmit={submit}>
      <textarea
        ref={box}
        rows={1}
        dir="auto"
        aria-label="Your question"
        placeholder={chat ? "Ask a follow-up" : "Ask a question, or paste an error"}
        enterkeyhint="send"
        data-main-field
        value={draft.value}
        onInput={({ currentTarget }) => (draft.value = currentTarget.value)}
        onKeyDown={onKeyDown}
      />
      {stream ? (
        <Button key="stop" look="solid" icon="stop" label="Stop" onClick={stream.stop} />
      ) : (
        <Button key="ask" look="solid" icon="send" label="Ask" type="submit" disabled={!canAsk} />
      )}
    </form>
  );
}
