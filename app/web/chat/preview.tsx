import { signal } from "@preact/signals";
import type { VNode } from "preact";
import { useEffect, useLayoutEffect, useRef } from "preact/hooks";
import type { Citation } from "../../../answer/answer.ts";
import { titlePath } from "../../../core/thread.ts";
import { Markdown } from "../markdown/markdown.tsx";
import { PostDetails } from "../parts/post-details.tsx";
import { excerpt } from "../wording.ts";

const GAP = 8;
/** Long enough for the pointer to cross from the marker to its preview. */
const LINGER_MS = 150;

const previewed = signal<{ marker: HTMLElement; citation: Citation; quotes: string[] }>();
let timer: ReturnType<typeof setTimeout> | undefined;

const hold = (): void => clearTimeout(timer);
const hide = (): void => void (previewed.value = undefined);
function hideSoon(): void {
  hold();
  timer = setTimeout(hide, LINGER_MS);
}

/** Shows `quotes` while the marker is under the pointer or has the keyboard's focus. */
export function attachPreview(marker: HTMLElement, citation: Citation, quotes: string[]): void {
  function show(): void {
    hold();
    previewed.value = { marker, citation, quotes };
  }
  marker.setAttribute("aria-describedby", "preview");
  marker.addEventListener("pointerenter", ({ pointerType }) => pointerType !== "touch" && show());
  marker.addEventListener("focus", () => marker.matches(":focus-visible") && show());
  marker.addEventListener("pointerleave", hideSoon);
  marker.addEventListener("blur", hideSoon);
  marker.addEventListener("click", hide);
}

function placeBeside(marker: HTMLElement, card: HTMLElement): void {
  const { left, top, bottom } = marker.getBoundingClientRect();
  const { offsetWidth: width, offsetHeight: height } = card;
  const fitsBelow = bottom + height + 2 * GAP < innerHeight;
  card.style.left = `${Math.max(GAP, Math.min(left - width / 2, innerWidth - width - GAP))}px`;
  card.style.top = `${fitsBelow ? bottom + GAP : Math.max(GAP, top - height - GAP)}px`;
}

/** A quote comes without its fence, so code is known by where it stands in its post. */
function Quote({ text, post }: { text: string; post: string }): VNode {
  const fencesBefore = post.slice(0, Math.max(post.indexOf(text), 0)).match(/^[ >]{0,12}(?:```|~~~)/gm) ?? [];
  const isCode = fencesBefore.length % 2 === 1 || /^(?: {4}|\t)/.test(text);
  return isCode ? <pre>{text}</pre> : <Markdown text={text} />;
}

export function Preview(): VNode | null {
  const card = useRef<HTMLDivElement>(null);
  const shown = previewed.value;
  useEffect(() => hide, []);
  useLayoutEffect(() => {
    if (!shown) return;
    const listening = new AbortController();
    const options = { capture: true, signal: listening.signal };
    const follow = (): void => {
      if (!shown.marker.isConnected) hide();
      else if (card.current) placeBeside(shown.marker, card.current);
    };
    follow();
    addEventListener("scroll", follow, options);
    addEventListener("pointermove", follow, options);
    addEventListener("keydown", ({ key }) => key === "Escape" && hide(), options);
    return () => listening.abort();
  }, [shown]);

  if (!shown) return null;
  const { citation, quotes } = shown;
  return (
    <div
      ref={card}
      id="preview"
      class="preview"
      role="tooltip"
      onPointerEnter={hold}
      onPointerLeave={hideSoon}
    >
      <strong>{titlePath(citation)}</strong>
      <blockquote>
        {quotes.length > 0
          ? quotes.map((quote) => <Quote text={quote} post={citation.text} />)
          : excerpt(citation.text)}
      </blockquote>
      <PostDetails post={citation} />
    </div>
  );
}
