import { createHash } from "node:crypto";
import type { Http } from "../http.ts";
import { cannotFetch, isGone, refusal } from "../replies.ts";
import type { Part } from "../source.ts";
import { extensionFor, type Page, pageOf } from "./page.ts";
import type { Robots } from "./robots.ts";

const WAY_IN = "Quoth cannot log in to a site: save its pages, and ingest the files.";

/** What an address turned out to be. A `problem` says why it gives no document. */
export type Visit = { links: URL[] } & (
  | { kind: "unchanged" }
  | { kind: "page"; page: Page; marks: Pick<Part, "etag" | "modified" | "digest"> }
  /** The site says that the page is no more, or is not to be indexed. */
  | { kind: "gone"; problem: string }
  | { kind: "moved"; problem: string; to: URL; isPermanent: boolean }
  /** Something stands in the way, which says nothing of the page itself. */
  | { kind: "barred"; problem: string }
);

/** Asks for one address, and only for what has changed if the store has it. Redirects are left to the crawl. */
export async function visit(
  url: URL,
  part: Part,
  { http, robots }: { http: Http; robots: Robots },
): Promise<Visit> {
  const barred = (problem: string, links: URL[] = []): Visit => ({
    kind: "barred",
    links,
    problem: cannotFetch(url, problem).message,
  });
  if (!robots.allows(url)) return barred("the site's robots.txt forbids it. Ask its owner to allow Quoth.");
  const { etag, modified } = part.isStored && !part.isDue && part.version !== undefined ? part : ({} as Part);
  const reply = await http.request(url, {
    ...{ ...robots.pace, follow: false, wantsBody: (headers) => extensionFor(headers) !== undefined },
    headers: {
      accept: "text/html, */*;q=0.5",
      ...(etag && { "if-none-match": etag }),
      ...(modified && { "if-modified-since": modified }),
    },
  });
  const { status, headers, body, location } = reply;
  if (status === 304 && (etag ?? modified)) return { kind: "unchanged", links: [] };
  if (status !== 200) {
    const problem = refusal(reply, isGone(reply) ? "" : WAY_IN).message.trim();
    if (!location) return { kind: isGone(reply) ? "gone" : "barred", links: [], problem };
    return {
      kind: "moved",
      links: [location],
      problem,
      to: location,
      isPermanent: status === 301 || status === 308,
    };
  }

  const extension = extensionFor(headers);
  if (!extension) return barred("it is no web page, text, PDF or Word file. Save it, and ingest the file.");
  const page = await pageOf(reply, extension);
  const { links } = page;
  if (page.isLogin) return barred(`it is a login page. ${WAY_IN}`);
  if (!page.hasText)
    return barred("the page is empty. Quoth does not run the scripts that may fill it.", links);
  if (!page.mayIndex)
    return { kind: "gone", links, problem: cannotFetch(url, "it asks not to be indexed.").message };
  // A date counts whole seconds, so a page that was changed this very second may change again within it.
  const lastModified = headers.get("last-modified");
  const marks = {
    etag: headers.get("etag") ?? undefined,
    modified: lastModified && lastModified !== headers.get("date") ? lastModified : undefined,
    digest: createHash("sha256").update(body).digest("hex").slice(0, 16),
  };
  return { kind: "page", links, page, marks };
}
