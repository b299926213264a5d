import { Readable } from "node:stream";
import { ErrorLevel, XMLToSitemapIndexStream, XMLToSitemapItemStream } from "sitemap";
import { QuothError } from "../../../core/errors.ts";
import { DAY, MAX_SITEMAPS } from "../limits.ts";
import { Paused } from "../pacer.ts";
import { shown, unpacked } from "../replies.ts";
import type { SourceContext } from "../source.ts";
import type { Robots } from "./robots.ts";
import { linkTo, type Scope } from "./scope.ts";

/** What a sitemap says of a page's last change. */
export interface LastChange {
  text: string;
  /** The latest moment that it can mean: a bare date covers its whole day, in any time zone. */
  latest: number;
}

function lastChangeOf(text: string | undefined): LastChange | undefined {
  const time = Date.parse(text ?? "");
  return text && time ? { text, latest: time + (text.includes("T") ? 0 : 1.5 * DAY) } : undefined;
}

async function entriesOf(xml: string, isIndex: boolean): Promise<{ url: string; lastmod?: string }[]> {
  const options = { level: ErrorLevel.SILENT };
  const parser = isIndex ? new XMLToSitemapIndexStream(options) : new XMLToSitemapItemStream(options);
  return Readable.from([xml]).pipe(parser).toArray();
}

/** The pages in scope that the site's sitemaps list, the latest first. A sitemap is only a help, so a bad one is a warning. */
export async function readSitemaps(
  { address, http, warn }: SourceContext,
  { robots, scope, most }: { robots: Robots; scope: Scope; most: number },
): Promise<Map<string, LastChange | undefined>> {
  const pages = new Map<string, LastChange | undefined>();
  const sitemaps = new Set<string>();
  function add(link: string): void {
    const url = linkTo(link, address);
    if (url?.origin === address.origin && robots.allows(url)) sitemaps.add(url.href);
  }
  // A generator that builds a site under a path puts its sitemap there.
  [
    `${scope.folder}sitemap.xml`,
    ...(robots.sitemaps.length > 0 ? robots.sitemaps : ["/sitemap.xml"]),
  ].forEach(add);

  let count = 0;
  for (const sitemap of sitemaps) {
    if (++count > MAX_SITEMAPS) {
      warn(`${address.host} has more than ${MAX_SITEMAPS} sitemaps. The others are not read.`);
      break;
    }
    try {
      const reply = await http.request(new URL(sitemap), { ...robots.pace, follow: false });
      if (reply.location) add(reply.location.href);
      const xml = reply.status === 200 ? new TextDecoder().decode(unpacked(reply)) : "";
      const root = /<(sitemapindex|urlset)[\s>]/.exec(xml.slice(0, 10_000))?.[1];
      for (const { url, lastmod } of root ? await entriesOf(xml, root === "sitemapindex") : []) {
        const page = linkTo(url, address);
        if (root === "sitemapindex") add(url);
        else if (page && scope.has(page) && pages.size <= most) pages.set(page.href, lastChangeOf(lastmod));
      }
    } catch (error) {
      if (error instanceof Paused) throw error;
      const problem = error instanceof QuothError ? error.message : `${shown(new URL(sitemap))} is damaged.`;
      warn(`${problem} Pages are found by their links instead.`);
    }
  }
  return new Map([...pages].sort(([, a], [, b]) => (b?.latest ?? 0) - (a?.latest ?? 0)));
}
