import { selectAll, selectOne } from "css-select";
import type { AnyNode, Document, Element } from "domhandler";
import type { Thread, ThreadPost } from "../../../core/thread.ts";
import { hide, innerHtml, lineOf } from "../../markup/dom.ts";
import { withAbsoluteLinks } from "../../markup/html.ts";
import { wholeNumber } from "../fields.ts";
import { licenseOn, originOf } from "./site.ts";

// Each selector lists today's markup, then that of older pages.
const BODY = ".js-post-body, .post-text";
const VOTES = ".js-vote-count, .vote-count-post";

const first = (selector: string, within: AnyNode): Element | null =>
  selectOne<AnyNode, Element>(selector, within);
const all = (selector: string, within: AnyNode): Element[] => selectAll<AnyNode, Element>(selector, within);

function authorOf(post: Element): string | undefined {
  // An editor's signature stands before the author's.
  const signature = all(".post-signature .user-details", post).at(-1);
  if (!signature) return undefined;
  if (first(".community-wiki", post)) return "community wiki";
  return lineOf(first("[itemprop=name]", signature) ?? first("a", signature) ?? signature) || undefined;
}

function postOf(post: Element, url: string | undefined): ThreadPost {
  const body = first(BODY, post)!;
  all(".js-post-notice, .question-status, .snippet-ctas, .snippet-result, button", body).forEach(hide);
  const votes = first(VOTES, post);
  const license = first("[data-se-share-sheet-license-name]", post)?.attribs[
    "data-se-share-sheet-license-name"
  ];
  return {
    body: withAbsoluteLinks(innerHtml(body), originOf(url)),
    score: votes ? wholeNumber(votes.attribs["data-value"] ?? lineOf(votes)) : undefined,
    author: authorOf(post),
    url,
    license: license ?? licenseOn(all(".user-action-time [title]", post).findLast(isDate)?.attribs.title),
  };
}

const isDate = ({ attribs }: Element): boolean => /^\d{4}-/.test(attribs.title ?? "");

/** The thread on a saved question page of any Stack Exchange site; undefined for any other page. */
export function readSavedPage(page: Document, site: string | undefined): Thread | undefined {
  const question = first("#question", page);
  if (!question || !first(BODY, question)) return undefined;
  const id = question.attribs["data-questionid"];
  const address =
    first("link[rel=canonical]", page)?.attribs.href ??
    first('meta[property="og:url"]', page)?.attribs.content;
  const origin = originOf(address) ?? site;
  const url = originOf(address) ? address : origin && id && `${origin}/q/${id}`;
  const title = first("#question-header h1 a, #question-header h1", page) ?? first("title", page);
  const answers = all(".answer[data-answerid]", page).filter((answer) => first(BODY, answer));
  return {
    id,
    title: title ? lineOf(title) : undefined,
    url,
    tags: [...new Set(all(".post-taglist .post-tag", question).map(lineOf))],
    format: "html",
    question: postOf(question, url),
    answers: answers.map((answer) => ({
      ...postOf(answer, origin && `${origin}/a/${answer.attribs["data-answerid"]}`),
      ...(/(^|\s)accepted-answer(\s|$)/.test(answer.attribs.class ?? "") && { accepted: true }),
    })),
  };
}
