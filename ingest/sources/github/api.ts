import { Octokit } from "@octokit/core";
import { z } from "zod";
import { recordsAt, textAt, valueAt } from "../../readers/json/data.ts";
import type { RequestOptions } from "../http.ts";
import { keyFor } from "../keys.ts";
import { MINUTE } from "../limits.ts";
import { retryAfter } from "../pacer.ts";
import { cannotFetch, complaintOf, dataOf, jsonOf, quoted, type Reply } from "../replies.ts";
import type { SourceContext } from "../source.ts";

/** GitHub's secondary limit is 900 requests a minute. */
const GAP_MS = 100;
export const WAY_IN = "If the repository is private, set GITHUB_TOKEN to a token that can read it.";

type Parameters = Record<string, string | number | string[] | undefined>;

export interface GitHubApi {
  hasToken: boolean;
  /** The reply, whatever its status. */
  rest(path: string, parameters?: Parameters, options?: { follow: boolean }): Promise<Reply>;
  /** What stands at `path` in the reply's data. With `mayBeGone`, null where GitHub says that it is not there. */
  graphql<Shape extends z.ZodType>(
    query: string,
    variables: Parameters,
    expected: { path: string; shape: Shape; mayBeGone?: boolean },
  ): Promise<z.infer<Shape> | null>;
}

/** GraphQL reports a limit with the status 200. */
function isRateLimited(reply: Reply): boolean {
  if (reply.status === 200)
    return (
      reply.url.pathname.endsWith("/graphql") &&
      recordsAt(jsonOf(reply), "errors").some(({ type, message }) => /rate.limit/i.test(`${type} ${message}`))
    );
  return reply.status === 429 || (reply.status === 403 && /rate limit|abuse/i.test(complaintOf(reply) ?? ""));
}

function limitsOf(now: () => number, hasToken: boolean): RequestOptions["limitIn"] {
  const spent = `GitHub's rate limit is spent${hasToken ? "" : " (GITHUB_TOKEN raises it)"}.`;
  return (reply) => {
    const isRefused = isRateLimited(reply);
    const asked = retryAfter({ ...reply, status: isRefused ? 429 : reply.status }, now());
    if (asked) return asked;
    if (reply.headers.get("x-ratelimit-remaining") === "0") {
      const until = Number(reply.headers.get("x-ratelimit-reset")) * 1000 || now() + MINUTE;
      return { until, reason: spent, isRefused };
    }
    // For a secondary limit that names no time, GitHub's docs ask for a minute.
    return isRefused ? { until: now() + MINUTE, reason: "GitHub asks for a pause.", isRefused } : undefined;
  };
}

export function openApi({ api, http, warn }: SourceContext): GitHubApi {
  const root = new URL(api!);
  const token = keyFor("GITHUB_TOKEN", root, warn);
  const key = token ? { origin: root.origin, headers: { authorization: `Bearer ${token}` } } : undefined;
  const limitIn = limitsOf(http.now, key !== undefined);
  const octokit = new Octokit({ baseUrl: api });

  /** Octokit words the request, and Quoth's client sends it: that holds the rules on keys, redirects and sizes. */
  async function send(ask: (request: object) => Promise<unknown>, follow = true): Promise<Reply> {
    let sending: Promise<Reply> | undefined;
    async function fetch(
      url: string,
      init: Pick<RequestOptions, "method" | "headers" | "body">,
    ): Promise<Response> {
      const { method, headers, body } = init;
      sending = http.request(new URL(url), { method, headers, body, key, follow, limitIn, gapMs: GAP_MS });
      await sending.catch(() => {});
      return Response.json({});
    }
    await ask({ fetch });
    return sending!;
  }

  return {
    hasToken: key !== undefined,
    rest: (path, parameters, options) =>
      send((request) => octokit.request(`GET ${path}`, { ...parameters, request }), options?.follow),

    async graphql(query, variables, { path, shape, mayBeGone }) {
      const reply = await send((request) => octokit.graphql(query, { ...variables, request }));
      const whole = dataOf(reply, z.looseObject({}), WAY_IN);
      const errors = recordsAt(whole, "errors");
      // Not found further up means that the whole repository is out of sight.
      const isMissing = (error: Record<string, unknown>): boolean =>
        error.type === "NOT_FOUND" && `${[error.path].flat().join(".")}.`.startsWith(`${path}.`);
      const problem = errors.find((error) => !mayBeGone || !isMissing(error));
      if (problem)
        throw cannotFetch(
          reply.url,
          `it answered "${quoted(textAt(problem, "message") ?? "")}". Check GITHUB_TOKEN, or try again later.`,
        );
      const found = valueAt(whole, `data.${path}`);
      if (mayBeGone && found === null) return null;
      const parsed = shape.safeParse(found);
      if (parsed.success) return parsed.data;
      throw cannotFetch(reply.url, "the reply lacks what was asked for. Try again later.");
    },
  };
}
