import { type Signal, signal } from "@preact/signals";
import type { VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { status } from "../api/status.ts";
import { copy } from "../parts/take-away.ts";

/**
 * A part of the page that is fetched when first asked for: undefined until then, null if that failed. A browser
 * never tries a failed import again, so ask only once the server has sent something to show.
 */
function onDemand<T>(load: () => Promise<T>): () => T | null | undefined {
  let module: Signal<T | null | undefined> | undefined;
  return () => {
    if (module) return module.value;
    const loading = (module = signal<T | null>());
    load().then(
      (loaded) => (loading.value = loaded),
      () => (loading.value = null),
    );
    return module.value;
  };
}

export const loadRenderer = onDemand(() => import("./render.ts"));
const loadHighlighter = onDemand(() => import("./highlight.ts"));

function copyCode({ target }: Event): void {
  if (target instanceof HTMLElement && target.matches(".copy-code")) {
    void copy(target.previousElementSibling?.textContent ?? "", "Code copied");
  }
}

interface MarkdownProps {
  text: string;
  /** Stretches of `text` to mark. */
  quotes?: string[];
  /** Makes `[n]` a marker, and gives its element. `before` is the text since the marker before it. */
  marker?(n: number, before: string): Node;
}

function placeMarkers(fragment: DocumentFragment, marker: NonNullable<MarkdownProps["marker"]>): void {
  const since = new Range();
  since.setStart(fragment, 0);
  for (const slot of fragment.querySelectorAll<HTMLElement>("[data-marker]")) {
    since.setEndBefore(slot);
    const element = marker(Number(slot.dataset.marker), since.toString());
    slot.replaceWith(element);
    since.setStartAfter(element);
  }
}

export function Markdown({ text, quotes, marker }: MarkdownProps): VNode {
  const element = useRef<HTMLDivElement>(null);
  const renderer = loadRenderer();
  const highlight = /```|~~~|^ {4}|^\t/m.test(text) ? loadHighlighter()?.highlight : undefined;

  useLayoutEffect(() => {
    if (!renderer) return element.current?.replaceChildren(renderer === null ? text : "");
    const fragment = renderer.renderMarkdown(text, { markers: Boolean(marker), quotes, highlight });
    if (marker) placeMarkers(fragment, marker);
    element.current?.replaceChildren(fragment);
  }, [text, quotes?.join("\0"), marker, renderer, highlight]);

  // A post's own language is not known, so it is named only where all documents share one.
  const [main, other] = status.value?.languages ?? [];
  const lang = other ? undefined : main?.language;
  return (
    <div ref={element} lang={lang} class={renderer ? "markdown" : "markdown plain"} onClick={copyCode} />
  );
}
