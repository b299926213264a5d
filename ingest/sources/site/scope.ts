import { decoded } from "../address.ts";

const MAX_ADDRESS_LENGTH = 2000;
/** Not worth a request. */
const ASSET =
  /\.(css|m?js|map|json|xml|rss|atom|ics|png|jpe?g|gif|svg|webp|avif|ico|woff2?|ttf|mp[34]|webm|mov|zip|t?gz|bz2|xz|7z|exe|dmg|deb|rpm|iso)$/i;

/** The addresses that a crawl may ask for. */
export interface Scope {
  /** The path that they lie under, which ends in a slash. */
  folder: string;
  has(url: URL): boolean;
}

export function scopeOf(start: URL): Scope {
  const path = start.pathname.replace(/\/(index\.\w+)?$/, "");
  return {
    folder: `${path}/`,
    has: ({ origin, pathname, href }) =>
      origin === start.origin &&
      (pathname === path || pathname.startsWith(`${path}/`)) &&
      // Some servers decode %2F before they resolve the dots.
      !/(^|[/\\])\.\.([/\\;]|$)/.test(decoded(pathname)) &&
      href.length <= MAX_ADDRESS_LENGTH &&
      !ASSET.test(pathname),
  };
}

/** Where a link leads, less what does not tell one page from another. */
export function linkTo(link: string, base: URL): URL | undefined {
  if (!URL.canParse(link, base)) return undefined;
  return Object.assign(new URL(link, base), { hash: "", username: "", password: "" });
}
