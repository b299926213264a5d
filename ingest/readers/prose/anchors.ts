import { selectAll, selectOne } from "css-select";
import { type AnyNode, type Element, isTag } from "domhandler";
import type { Thread } from "../../../core/thread.ts";
import { lineOf } from "../../markup/dom.ts";
import { lettersOf } from "./question-signs.ts";

function anchorOf(heading: Element): string | undefined {
  const inner = selectOne<AnyNode, Element>("[id], a[name]", heading)?.attribs;
  const { parent } = heading;
  const opens = parent && isTag(parent) && parent.children.find(isTag) === heading ? parent : undefined;
  return heading.attribs.id || inner?.id || inner?.name || opens?.attribs.id;
}

/** Gives each thread of a page the address of its own heading. They must be given in the page's order. */
export function createLinker(content: AnyNode, address: string): (thread: Thread) => string {
  const anchors = new Map<string, (string | undefined)[]>();
  // A title has lost the number or the label that its heading starts with.
  const keyOf = (text: string): string => lettersOf(text.replace(/^(Q(uestion)? ?\d*[:.]|[\d.]+\)?)\s/, ""));
  for (const heading of selectAll<AnyNode, Element>("h1, h2, h3, h4, h5, h6, summary, dt", content)) {
    const key = keyOf(lineOf(heading));
    (anchors.get(key) ?? anchors.set(key, []).get(key)!).push(anchorOf(heading));
  }
  let last: { key: string; anchor?: string } | undefined;
  return ({ title = "" }) => {
    const key = keyOf(title.split(" › ").at(-1)!);
    // The pieces of a long section share its heading.
    if (last?.key !== key) last = { key, anchor: anchors.get(key)?.shift() };
    return last.anchor ? `${address}#${encodeURIComponent(last.anchor.toWellFormed())}` : address;
  };
}

/** Makes a fetched page's links and pictures lead where they do in a browser. */
export function resolveLinks(page: AnyNode, address: string): void {
  const resolved = (link: string, base: string): string =>
    URL.canParse(link, base) ? new URL(link, base).href : link;
  const base = resolved(selectOne<AnyNode, Element>("base[href]", page)?.attribs.href ?? "", address);
  for (const { attribs } of selectAll<AnyNode, Element>("a[href], img[src]", page)) {
    // The reader tells a table of contents by its links into the page.
    for (const name of ["href", "src"])
      if (attribs[name] && !attribs[name].startsWith("#")) attribs[name] = resolved(attribs[name], base);
  }
}
