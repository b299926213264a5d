import { posix } from "node:path";
import { LINK } from "../../text/blocks.ts";
import { lettersOf } from "../../ingest/readers/prose/question-signs.ts";
import { decoded } from "../../ingest/sources/address.ts";
import type { Hit } from "../../search/hit.ts";
import { subjectTerms } from "../../text/stop-words.ts";
import type { RankedThread, Ranker } from "../../search/ranker.ts";
import { type QuotablePost, quotablePostsOf } from "./quotable-posts.ts";

/** Each costs a search. */
const MOST_LINKS = 3;
const POINTER =
  /^\W*(?:[^.\n]{0,80}[,:] )?(?:please )?(?:see|refer to|read|moved to|(?:\w+ ){0,4}(?:described|covered|documented|explained|moved) (?:in|under|at|to))\b:? (?:also |the )?([^\n]{1,300}?)(?: (?:section|page|guide))?(?: (?:for|above|below|instead)\b[^.\n]{0,60})?\W*$/i;

/** Finds threads within the question's own scope. */
export type Search = (text: string) => Promise<RankedThread[]>;

/** Among so many, the target of a link is looked for. */
const LINKED_THREADS = 20;

export function searchFor(ranker: Ranker, tags?: string[]): Search {
  return async (text) => (await ranker.rank(text, { count: LINKED_THREADS, tags, isWhole: true })).threads;
}

interface Link {
  words: string;
  /** Empty where the format has left only the words. */
  target: string;
}

function linksIn(text: string): Link[] {
  return Array.from(text.matchAll(LINK)).flatMap(([link, words = "", target = ""]) =>
    link[0] === "!" ? [] : { words, target },
  );
}

/** Where a section leads that says nothing itself. */
export function pointerOf({ quotable }: QuotablePost): Link | undefined {
  const [link, ...others] = linksIn(quotable);
  const prose = quotable.replace(LINK, "$1").replace(/\s+/g, " ");
  const words = prose.length < 300 ? POINTER.exec(prose)?.[1] : undefined;
  if (link)
    return others.length === 0 && (words || subjectTerms(quotable.replace(LINK, "")).length === 0)
      ? link
      : undefined;
  return words ? { words, target: "" } : undefined;
}

/** A page's path or address without what a site's generator adds or takes away. */
const pageName = (path: string): string => path.replace(/(\/(index|readme))?\.\w{2,5}$|\/$/i, "");

function isOnPage(path: string, from: Hit, { source, url = "" }: Hit): boolean {
  if (/^https?:/.test(path)) return pageName(url.split("#", 1)[0]!) === pageName(path);
  if (!path) return source === from.source;
  const name = pageName(decoded(path));
  return path[0] === "/"
    ? `/${pageName(source)}`.endsWith(name)
    : pageName(source) === posix.join(posix.dirname(from.source), name);
}

/** The section that a link leads to, if Quoth holds it. It is searched for by the link's words, as a store has no index of addresses. */
export async function linkedSection(
  from: Hit,
  { words, target }: Link,
  search: Search,
): Promise<QuotablePost | undefined> {
  const [path = "", fragment = ""] = target.split("#");
  const anchor = decoded(fragment);
  const text = `${words} ${`${posix.basename(pageName(path))} ${anchor}`.replace(/[-_]/g, " ")}`.trim();
  const posts = (text ? await search(text) : [])
    .flatMap(quotablePostsOf)
    .filter(
      ({ hit }) => hit.postId !== from.postId && hit.headings && (!target || isOnPage(path, from, hit)),
    );
  const headed = (name: string): QuotablePost[] =>
    posts.filter(
      ({ hit }) =>
        name && [hit.title, ...hit.headings!].some((heading) => lettersOf(heading) === lettersOf(name)),
    );
  const found = [
    posts.filter(({ hit }) => anchor && hit.url === target),
    headed(anchor),
    headed(words),
    target && !anchor ? posts : [],
  ].find(({ length }) => length > 0);
  return found
    ?.filter(({ hit }) => hit.threadId === found[0]!.hit.threadId)
    .sort((a, b) => (a.section ?? 0) - (b.section ?? 0))[0];
}

/** The sections that these posts link to. */
export async function linkedSections(posts: QuotablePost[], search: Search): Promise<QuotablePost[]> {
  const hostOf = (address = ""): string | undefined => /^\w+:\/\/[^/]+/.exec(address)?.[0];
  const links = posts.flatMap(({ hit, quotable }) =>
    linksIn(quotable).flatMap((link) =>
      !hostOf(link.target) || hostOf(link.target) === hostOf(hit.url) ? { hit, link } : [],
    ),
  );
  const found = await Promise.all(
    links.slice(0, MOST_LINKS).map(({ hit, link }) => linkedSection(hit, link, search)),
  );
  return found.filter((post) => post !== undefined);
}
