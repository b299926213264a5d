import { type AnyNode, type Document, DomHandler, type Element } from "domhandler";
import { getInnerHTML, textContent } from "domutils";
import { Parser } from "htmlparser2";
import { tooDeep } from "../files/file-errors.ts";
import { MAX_MARKUP_DEPTH } from "../files/limits.ts";
import { countLineEnds } from "../files/line-ends.ts";
import { matchHeadingTags } from "./html.ts";

/** The page's tree. Parsing stops at the nesting limit, so whatever walks the tree may recurse. */
export function parsePage(html: string, source: string): Document {
  class ShallowHandler extends DomHandler {
    override onopentag(name: string, attributes: Record<string, string>): void {
      if (this.tagStack.length > MAX_MARKUP_DEPTH) {
        const line = 1 + countLineEnds(html.slice(0, parser.startIndex));
        throw tooDeep({ source, at: `line ${line}` }, MAX_MARKUP_DEPTH);
      }
      super.onopentag(name, attributes);
    }
  }
  const handler = new ShallowHandler();
  const parser = new Parser(handler);
  parser.end(matchHeadingTags(html));
  return handler.root;
}

/** Leaves an empty element in its place: taking it out would cost a pass over its siblings each time. */
export function hide(element: Element): void {
  Object.assign(element, { name: "span", attribs: {}, children: [] });
}

export function innerHtml(node: AnyNode): string {
  return getInnerHTML(node, { encodeEntities: "utf8" }).trim();
}

/** A node's text on one line. */
export function lineOf(node: AnyNode): string {
  return textContent(node).replace(/\s+/g, " ").trim();
}
