import { signal } from "@preact/signals";
import type { ComponentChildren, VNode } from "preact";
import { Icon } from "./icon.tsx";

const TOAST_MS = 2500;
const LONG_TOAST_MS = 8000;

const spoken = signal("");
const shown = signal<{ text: string; undo?: () => void }>();
let timer: ReturnType<typeof setTimeout> | undefined;

/** Tells screen readers alone. */
export function announce(text: string): void {
  spoken.value = text;
}

export function toast(text: string, undo?: () => void): void {
  shown.value = { text, undo };
  clearTimeout(timer);
  timer = setTimeout(() => (shown.value = undefined), undo || text.length > 40 ? LONG_TOAST_MS : TOAST_MS);
}

export function Messages(): VNode {
  const { text, undo } = shown.value ?? {};
  function takeBack(): void {
    shown.value = undefined;
    undo?.();
  }
  return (
    <>
      <div class="unseen" aria-live="polite" aria-atomic="true">
        {spoken.value}
      </div>
      <div class="toasts" role="status">
        {text && (
          <p class="toast">
            {text}
            {undo && <button onClick={takeBack}>Undo</button>}
          </p>
        )}
      </div>
    </>
  );
}

export function Problem({ children }: { children: ComponentChildren }): VNode {
  return (
    <p class="problem" role="alert">
      <Icon name="alert" />
      <span>{children}</span>
    </p>
  );
}
