import robotsParser from "robots-parser";
import { type Http, type RequestOptions, ROBOT_NAME } from "../http.ts";
import { MAX_WAIT_MS } from "../limits.ts";

const GAP_MS = 250;

export interface Robots {
  allows(url: URL): boolean;
  sitemaps: string[];
  /** How far apart the site's requests must be. */
  pace: Pick<RequestOptions, "gapMs" | "askedGapMs">;
}

/** As RFC 9309 says: a site that has no robots.txt allows all, and one that fails to serve it allows nothing. */
export async function readRobots(http: Http, origin: string): Promise<Robots> {
  const url = new URL("/robots.txt", origin);
  const { status, body } = await http.request(url, { gapMs: GAP_MS });
  // The package's types describe an ES module, and it is a CommonJS one.
  const parse = robotsParser as unknown as typeof robotsParser.default;
  const rules = parse(url.href, status === 200 ? new TextDecoder().decode(body) : "");
  return {
    allows: ({ href }) => rules.isAllowed(href, ROBOT_NAME) === true,
    sitemaps: rules.getSitemaps(),
    pace: { gapMs: GAP_MS, askedGapMs: Math.min((rules.getCrawlDelay(ROBOT_NAME) ?? 0) * 1000, MAX_WAIT_MS) },
  };
}
