import { posix } from "node:path";
import { QuothError } from "../../../core/errors.ts";

const NETWORK_HOST =
  /^([a-z\d-]+\.)*(stackexchange\.com|stackoverflow\.com|serverfault\.com|superuser\.com|askubuntu\.com|stackapps\.com|mathoverflow\.net)$/i;

export function isStackExchange(origin: string): boolean {
  return NETWORK_HOST.test(new URL(origin).hostname);
}

export function originOf(address: string | undefined): string | undefined {
  return address && /^https?:/i.test(address) && URL.canParse(address) ? new URL(address).origin : undefined;
}

/** Where a file's posts live: at `--site`, or at the site that its folder is named for, as a dump's is. */
export function siteOf(source: string, site: string | undefined): string | undefined {
  const folder = posix.basename(posix.dirname(source));
  if (!site) return NETWORK_HOST.test(folder) ? `https://${folder.toLowerCase()}` : undefined;
  const origin = originOf(site.includes("://") ? site : `https://${site}`);
  if (origin?.includes(".")) return origin;
  throw new QuothError(
    "invalid_request",
    `--site "${site}" is no address. Give one such as unix.stackexchange.com.`,
  );
}

/** The licence of a post that names none. Its version goes by the day on which the post was written. */
export function licenseOn(date: string | undefined): string {
  if (!date || !/^\d{4}-\d\d-\d\d/.test(date)) return "CC BY-SA";
  return `CC BY-SA ${date < "2011-04-08" ? "2.5" : date < "2018-05-02" ? "3.0" : "4.0"}`;
}
