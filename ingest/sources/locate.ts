import { QuothError } from "../../core/errors.ts";
import { isRecord, textAt, valueAt } from "../readers/json/data.ts";
import { isStackExchange } from "../readers/stack-exchange/site.ts";
import type { SourceKind } from "./address.ts";
import { forumOf } from "./discourse.ts";
import type { Http } from "./http.ts";
import { jsonOf, type Reply } from "./replies.ts";
import type { Source } from "./source.ts";
import { questionsAt } from "./stack-exchange.ts";

/** What is at an address, and the root of its API if that lies elsewhere. */
export interface Location {
  kind: SourceKind;
  api?: string;
}

/** A source and its libraries are loaded only when one of its kind is fetched. */
export const SOURCES: Record<SourceKind, () => Promise<{ source: Source }>> = {
  discourse: () => import("./discourse.ts"),
  github: () => import("./github/github.ts"),
  "stack-exchange": () => import("./stack-exchange.ts"),
  site: () => import("./site/site.ts"),
};

const GAP_MS = 250;

/** The two public services keep their APIs on hosts of their own. */
export function publicService(address: URL): Location | undefined {
  if (/^(www\.)?github\.com$/.test(address.host)) return { kind: "github", api: "https://api.github.com" };
  if (isStackExchange(address.origin))
    return { kind: "stack-exchange", api: "https://api.stackexchange.com/2.3" };
  return undefined;
}

/** For each kind that the address could be: what to ask, and how that service's answer looks, even to a stranger. */
function signsOf(
  address: URL,
  api?: string,
): (Location & { ask?: string; fits(json: unknown, reply: Reply): boolean })[] {
  const { origin, hostname, pathname } = address;
  const repository = /^\/[\w.-]+\/[\w.-]+/.exec(pathname)?.[0].replace(/\.git$/, "");
  const [gitHub, stackExchange] = [api ?? `${origin}/api/v3`, api ?? `${origin}/api/2.3`];
  return [
    {
      kind: "discourse",
      ask: `${forumOf(address).root}/latest.json`,
      fits: (json) => isRecord(valueAt(json, "topic_list")) || textAt(json, "error_type") === "not_logged_in",
    },
    {
      ...{ kind: "github", api: gitHub, ask: repository && `${gitHub}/repos${repository}` },
      fits: (json, { headers }) =>
        headers.has("x-github-enterprise-version") ||
        textAt(json, "full_name", "documentation_url") !== undefined,
    },
    {
      ...{ kind: "stack-exchange", api: stackExchange },
      ask:
        pathname.startsWith("/q") && questionsAt(address)
          ? `${stackExchange}/info?site=${hostname}`
          : undefined,
      fits: (json) => textAt(json, "quota_remaining", "error_id") !== undefined,
    },
  ];
}

/** Asks an address what it is, with no key. An outage is thrown, so that it is never taken for a plain site. */
export async function locate(address: URL, http: Http, given: Partial<Location>): Promise<Location> {
  const known = publicService(address);
  if (known && (given.kind ?? known.kind) === known.kind)
    return { kind: known.kind, api: given.api ?? known.api };
  for (const { kind, api, ask, fits } of signsOf(address, given.api)) {
    if (given.kind === kind) return { kind, api };
    if (given.kind || !ask) continue;
    const reply = await http
      .request(new URL(ask), { gapMs: GAP_MS, follow: false, headers: { accept: "application/json" } })
      .catch((error: unknown) => {
        if (error instanceof QuothError && error.code === "too_large") return undefined;
        throw error;
      });
    if (reply && fits(jsonOf(reply), reply)) return { kind, api };
  }
  return { kind: "site" };
}
