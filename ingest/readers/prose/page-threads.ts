import { selectAll, selectOne } from "css-select";
import { type AnyNode, type Document, type Element, isTag, isText } from "domhandler";
import type { Thread } from "../../../core/thread.ts";
import { hide, innerHtml, lineOf } from "../../markup/dom.ts";
import { htmlToMarkdown, withAbsoluteLinks } from "../../markup/html.ts";
import type { ReadOptions } from "../reader.ts";
import { originOf } from "../stack-exchange/site.ts";
import { createAnchorFinder, resolveLinks } from "./anchors.ts";
import { outlineMarkdown } from "./markdown-outline.ts";
import { checkedForMissedQuestions } from "./missed-questions.ts";
import { markLeads } from "./page-leads.ts";
import { threadsInOutline } from "./prose-threads.ts";
import { labelTabs } from "./page-tabs.ts";
import { lettersOf } from "./question-signs.ts";
import { takeStructuredQuestions } from "./structured-questions.ts";

const FURNITURE =
  "nav, footer:not(article *, section *, blockquote *, details *), body > #footer, body > .footer, [role=navigation], [role=banner], [role=contentinfo], [role=search], dialog, pre button";

/** Whether all of a node's text is in links to places on the same page. */
function onlyPointsInward(node: AnyNode): boolean {
  if (isText(node)) return !/\p{L}/u.test(node.data);
  if (!isTag(node)) return true;
  return (node.name === "a" && node.attribs.href?.startsWith("#")) || node.children.every(onlyPointsInward);
}

/** Each question once. The page's own text is the fuller, unless the description holds a whole discussion. */
function merged(shown: Thread[], described: Thread[]): Thread[] {
  const keyOf = ({ title = "" }: Thread): string => lettersOf(title);
  const asked = new Set(shown.filter(({ section }) => !section).map(keyOf));
  const isDiscussion = ({ title, question, answers }: Thread): boolean =>
    answers.length > 1 || question.body !== title;
  const added = new Map<string, Thread>();
  for (const thread of described)
    if (!added.has(keyOf(thread)) && (isDiscussion(thread) || !asked.has(keyOf(thread))))
      added.set(keyOf(thread), thread);
  return [
    ...shown.filter((thread) =>
      thread.section
        ? added.size === 0 || thread.answers.some(({ body, headings }) => body !== headings?.at(-1))
        : !added.has(keyOf(thread)),
    ),
    ...added.values(),
  ];
}

/** The text of any web page, as its questions and sections, without its menus and its table of contents. */
export function* threadsInPage(page: Document, source: string, options: ReadOptions): Generator<Thread> {
  const find = (selector: string, within: AnyNode = page): Element[] =>
    selectAll<AnyNode, Element>(selector, within);
  const address = selectOne<AnyNode, Element>("link[rel=canonical]", page)?.attribs.href;
  const origin = originOf(address);
  const [title] = find("title").map(lineOf);
  const content = find("main, [role=main]")[0] ?? page;

  if (options.address) resolveLinks(page, options.address);
  const described = takeStructuredQuestions(page, source, options);
  find(FURNITURE, content).forEach(hide);
  for (const list of find("ul, ol", content))
    if (onlyPointsInward(list) && /\p{L}/u.test(lineOf(list))) hide(list);
  // The ¶ or # beside a heading.
  for (const link of find('a[href^="#"]', content)) if (!/[\p{L}\d]/u.test(lineOf(link))) hide(link);
  const anchorOf = createAnchorFinder(content);
  labelTabs(content);
  markLeads(content);

  const outline = outlineMarkdown(htmlToMarkdown(withAbsoluteLinks(innerHtml(content), origin)), () => ({}));
  for (const block of outline.blocks)
    if (block.kind === "heading" || block.kind === "lead") block.anchor = anchorOf(block.text);
  // The title of the window adds the site's name to the page's own heading.
  const hasOwnTitle = outline.blocks.filter(({ level }) => level === 1).length === 1;
  const url = options.address ?? (origin && address);
  const shown = threadsInOutline(outline, source, { title: hasOwnTitle ? undefined : title, address: url });
  for (const thread of checkedForMissedQuestions(merged(shown, described), source, options))
    yield url ? { url, ...thread } : thread;
}
