import { createQuoteFinder, steady } from "./find-quote.ts";

function textNodes(root: Node): Text[] {
  const walker = document.createTreeWalker(root, NodeFilter.SHOW_TEXT);
  const nodes: Text[] = [];
  while (walker.nextNode()) nodes.push(walker.currentNode as Text);
  return nodes;
}

function markStretch(root: Node, [start, end]: [number, number]): void {
  let offset = 0;
  for (const node of textNodes(root)) {
    const [from, to] = [Math.max(start - offset, 0), Math.min(end - offset, node.length)];
    offset += node.length;
    const parent = node.parentElement;
    const betweenBlocks = node.data === "\n" && !parent?.closest("pre");
    if (from >= to || betweenBlocks || parent?.closest("mark")) continue;
    const range = new Range();
    range.setStart(node, from);
    range.setEnd(node, to);
    range.surroundContents(document.createElement("mark"));
  }
}

/** Sentences that follow each other read as one stroke of the pen. */
function closeGaps(post: DocumentFragment): void {
  post.normalize();
  for (const mark of post.querySelectorAll("mark + mark")) {
    const gap = mark.previousSibling;
    if (gap?.textContent === " ") mark.prepend(gap);
  }
}

/** Wraps each quote of a rendered post in `<mark>`. `asRendered` gives the text that some Markdown shows. */
export function markQuotes(
  post: DocumentFragment,
  quotes: string[],
  asRendered: (markdown: string) => string,
): void {
  const find = createQuoteFinder(post.textContent ?? "");
  const blocks = [...post.querySelectorAll("pre > code")];
  for (const quote of quotes) {
    // A block is matched first, since the prose above it may mention the same code.
    const block = blocks.find((code) => steady(code.textContent ?? "") === steady(quote));
    block?.parentElement?.classList.add("quoted");
    if (block) markStretch(block, [0, Infinity]);
    else for (const stretch of find([quote, asRendered(quote)])) markStretch(post, stretch);
  }
  closeGaps(post);
}
