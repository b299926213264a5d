import { selectAll } from "css-select";
import { type AnyNode, type Document, type Element, isTag } from "domhandler";
import { textContent } from "domutils";
import type { Thread } from "../../../core/thread.ts";
import { messageOf } from "../../../core/errors.ts";
import { hide, innerHtml, lineOf } from "../../markup/dom.ts";
import { parseJsonValues } from "../json/parse-json.ts";
import { schemaOrgThreads } from "../json/schema-org.ts";
import type { ReadOptions } from "../reader.ts";

/** A microdata item in the shape that JSON-LD gives it. */
function itemOf(scope: Element): Record<string, unknown> {
  const item = new Map<string, unknown[]>([["@type", [scope.attribs.itemtype]]]);
  function visit(node: AnyNode): void {
    if (!isTag(node)) return;
    const { itemprop = "", itemscope, content, href } = node.attribs;
    for (const name of itemprop.split(/\s+/).filter(Boolean)) {
      const value =
        itemscope !== undefined
          ? itemOf(node)
          : (content ?? (name === "text" ? innerHtml(node) : name === "url" ? href : lineOf(node)));
      (item.get(name) ?? item.set(name, []).get(name)!).push(value);
      if (itemscope !== undefined) break;
    }
    if (itemscope === undefined) node.children.forEach(visit);
  }
  scope.children.forEach(visit);
  return Object.fromEntries(item);
}

/** The questions that a page describes in schema.org's terms. Those in microdata are taken out of the page. */
export function takeStructuredQuestions(page: Document, source: string, { warn }: ReadOptions): Thread[] {
  const find = (selector: string): Element[] => selectAll<AnyNode, Element>(selector, page);
  const inMicrodata = find('[itemtype$="schema.org/Question"]').flatMap((scope) => {
    const threads = schemaOrgThreads(itemOf(scope)).filter(({ answers }) => answers.length > 0);
    if (threads.length > 0) hide(scope);
    return threads;
  });
  const inScripts = find('script[type="application/ld+json" i]').flatMap((script) => {
    // Sites often leave line ends in the strings, which search engines forgive.
    const json = textContent(script)
      .replace(/^\s*(\/\/)?<!\[CDATA\[|(\/\/)?\]\]>\s{0,20}$/g, "")
      .replace(/[\n\t]/g, " ");
    try {
      return json.includes("Question")
        ? schemaOrgThreads(parseJsonValues(json, source).map(({ value }) => value))
        : [];
    } catch (error) {
      warn(`${source} has questions in JSON-LD that were left out. ${messageOf(error)}`);
      return [];
    }
  });
  return [...inMicrodata, ...inScripts];
}
