import { selectAll, selectOne } from "css-select";
import { type AnyNode, type Element, isTag } from "domhandler";
import { lineOf } from "../../markup/dom.ts";
import { lettersOf } from "./question-signs.ts";

function anchorOf(heading: Element): string | undefined {
  const inner = selectOne<AnyNode, Element>("[id], a[name]", heading)?.attribs;
  const { parent } = heading;
  const opens = parent && isTag(parent) && parent.children.find(isTag) === heading ? parent : undefined;
  return heading.attribs.id || inner?.id || inner?.name || opens?.attribs.id;
}

/** Gives each heading of a page the anchor that it has there. They must be asked for in the page's order. */
export function createAnchorFinder(content: AnyNode): (heading: string) => string | undefined {
  const anchors = new Map<string, (string | undefined)[]>();
  for (const heading of selectAll<AnyNode, Element>("h1, h2, h3, h4, h5, h6, summary, dt", content)) {
    const key = lettersOf(lineOf(heading));
    (anchors.get(key) ?? anchors.set(key, []).get(key)!).push(anchorOf(heading));
  }
  return (heading) => anchors.get(lettersOf(heading))?.shift();
}

/** Makes a published page's links and pictures lead where they do in a browser. */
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
