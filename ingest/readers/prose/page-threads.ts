import { selectAll, selectOne } from "css-select";
import { type AnyNode, type Document, type Element, isTag, isText } from "domhandler";
import type { Thread } from "../../../core/thread.ts";
import { hide, innerHtml, lineOf } from "../../markup/dom.ts";
import { htmlToMarkdown, withAbsoluteLinks } from "../../markup/html.ts";
import type { ReadOptions } from "../reader.ts";
import { originOf } from "../stack-exchange/site.ts";
import { threadsInMarkdown } from "./markdown-threads.ts";
import { isQuestion } from "./questions.ts";

const FURNITURE =
  "nav, body > footer, [role=navigation], [role=banner], [role=contentinfo], [role=search], dialog, pre button";

/** Whether all of a node's text is in links to places on the same page. */
function onlyPointsInward(node: AnyNode): boolean {
  if (isText(node)) return !/\p{L}/u.test(node.data);
  if (!isTag(node)) return true;
  return (node.name === "a" && node.attribs.href?.startsWith("#")) || node.children.every(onlyPointsInward);
}

/** The text of any web page, by its headings, without its menus and its table of contents. */
export function* threadsInPage(page: Document, source: string, { warn }: ReadOptions): Generator<Thread> {
  const find = (selector: string, within: AnyNode = page): Element[] =>
    selectAll<AnyNode, Element>(selector, within);
  const address = selectOne<AnyNode, Element>("link[rel=canonical]", page)?.attribs.href;
  const origin = originOf(address);
  const [title] = find("title").map(lineOf);
  const content = find("main, [role=main]")[0] ?? page;

  find(FURNITURE, content).forEach(hide);
  for (const list of find("ul, ol", content))
    if (onlyPointsInward(list) && /\p{L}/u.test(lineOf(list))) hide(list);
  // The ¶ or # beside a heading.
  for (const link of find('a[href^="#"]', content)) if (!/[\p{L}\d]/u.test(lineOf(link))) hide(link);
  for (const label of find("dt, summary", content)) if (isQuestion(lineOf(label))) label.name = "h6";

  const markdown = htmlToMarkdown(withAbsoluteLinks(innerHtml(content), origin));
  if (!markdown) warn(`${source} has no text to read.`);
  for (const thread of threadsInMarkdown(markdown, { source, numbered: false, untitled: title })) {
    yield origin ? { ...thread, url: address } : thread;
  }
}
