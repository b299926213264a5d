import type { VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { connection, token } from "../api/client.ts";
import { refreshStatus } from "../api/status.ts";
import { Button } from "../parts/button.tsx";
import { Raven } from "../parts/icon.tsx";
import { Problem } from "../parts/messages.tsx";
import { inBrowser } from "../storage.ts";

/** `fetch` throws on a header with any other character. */
const SENDABLE = /^[ -~\u00a0-\u00ff]+$/;

export function forgetToken(): void {
  inBrowser.write("token", undefined);
  location.reload();
}

export function TokenPrompt(): VNode {
  const field = useRef<HTMLInputElement>(null);
  const [refused, setRefused] = useState(Boolean(token.value));
  useEffect(() => field.current?.focus(), []);

  async function submit(event: Event): Promise<void> {
    event.preventDefault();
    const typed = field.current?.value.trim() ?? "";
    if (SENDABLE.test(typed)) {
      token.value = typed;
      await refreshStatus();
    }
    if (connection.value === "open") inBrowser.write("token", typed);
    else setRefused(true);
  }

  return (
    <main class="token-prompt">
      <form onSubmit={submit}>
        <Raven />
        <h1>This Quoth is private.</h1>
        <p class="lead">Enter the token from whoever runs it. This browser will remember it.</p>
        <div class="composer">
          <input
            ref={field}
            type="password"
            aria-label="Token"
            placeholder="Token"
            autocomplete="current-password"
            required
          />
          <Button look="solid" type="submit">
            Unlock
          </Button>
        </div>
        {refused && <Problem>That token was not accepted.</Problem>}
      </form>
    </main>
  );
}
