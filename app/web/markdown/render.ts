import DOMPurify from "dompurify";
import { markQuotes } from "./mark-quotes.ts";
import { toHtml } from "./to-html.ts";

const TAGS = "a blockquote br code em hr li ol p pre s span strong sup table tbody td th thead tr ul".split(
  " ",
);

const SHORT_CODE = 24;

interface RenderOptions {
  markers?: boolean;
  quotes?: string[];
  /** Gives a block's code as HTML, or nothing to leave it plain. */
  highlight?(code: string, language: string): string | undefined;
}

// The parser already writes no markup of a post's. This is the second lock on that door.
function sanitised(html: string): DocumentFragment {
  return (
    DOMPurify.sanitize(html, {
      ALLOWED_TAGS: TAGS,
      ALLOWED_ATTR: ["href", "class", "start"],
      RETURN_DOM_FRAGMENT: true,
    }) ?? new DocumentFragment()
  );
}

function addCopyButton(block: HTMLElement): void {
  const frame = Object.assign(document.createElement("div"), { className: "code-block" });
  const button = Object.assign(document.createElement("button"), { className: "copy-code", type: "button" });
  button.setAttribute("aria-label", "Copy code");
  block.replaceWith(frame);
  frame.append(block, button);
}

export function renderMarkdown(
  text: string,
  { markers, quotes, highlight }: RenderOptions,
): DocumentFragment {
  const fragment = sanitised(toHtml(text, { markers }));
  for (const block of fragment.querySelectorAll("pre")) {
    const html = highlight?.(block.textContent ?? "", block.dataset.language ?? "");
    if (html) block.firstElementChild?.replaceChildren(sanitised(`<span>${html}</span>`));
    addCopyButton(block);
  }
  for (const paragraph of fragment.querySelectorAll(".code-block + p")) {
    if (!paragraph.textContent?.trim()) paragraph.className = "code-markers";
  }
  // Or a line may break after the dash of `-D`.
  for (const code of fragment.querySelectorAll(":not(pre) > code")) {
    if ((code.textContent ?? "").length <= SHORT_CODE) code.className = "short";
  }
  // Block by block, since an answer may quote Arabic under an English line. Code always runs from the left.
  for (const block of fragment.children) block.setAttribute("dir", "auto");
  for (const code of fragment.querySelectorAll("pre, code")) code.setAttribute("dir", "ltr");
  // What scrolls sideways must be within the keyboard's reach.
  for (const wide of fragment.querySelectorAll<HTMLElement>("pre, table")) wide.tabIndex = 0;
  for (const link of fragment.querySelectorAll("a[href]")) {
    Object.assign(link, { target: "_blank", rel: "noopener noreferrer" });
  }
  if (quotes?.length) markQuotes(fragment, quotes, (quote) => sanitised(toHtml(quote)).textContent ?? "");
  return fragment;
}
