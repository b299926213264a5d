import { z } from "zod";
import { digest } from "../../../core/digest.ts";
import { allOf, brokeOff, type Page, pagesOf } from "../paging.ts";
import { dataOf, isGone } from "../replies.ts";
import { fetchedJson } from "../source.ts";
import { WAY_IN } from "./api.ts";
import { HIDDEN_COMMENTS } from "./queries.ts";
import type { Repository, Threads } from "./repository.ts";

const PAGE_SIZE = 100;

const issue = z.looseObject({
  number: z.int(),
  title: z.string(),
  updated_at: z.string(),
  comments: z.int(),
});
const comment = z.looseObject({ node_id: z.string().optional() });
const hiddenComments = z.array(z.object({ id: z.string(), isMinimized: z.boolean() }).nullable());

type Comment = z.infer<typeof comment>;

/** A repository's issues, from the REST API, which needs no token. */
export function issuesOf({ api, names, url }: Repository): Threads {
  /** Only the query of a `next` link is used, so that no reply can choose where a request goes. */
  async function load<Item>(
    path: string,
    shape: z.ZodType<Item>,
    cursor: string,
    query = {},
  ): Promise<Page<Item, string>> {
    const paging = [...new URLSearchParams(cursor)].filter(([name]) => /^(page|after)$/.test(name));
    const parameters = { ...names, ...query, per_page: PAGE_SIZE, ...Object.fromEntries(paging) };
    const reply = await api.rest(`/repos/{owner}/{repo}/${path}`, parameters);
    const next = /<[^<>?]*\?([^<>]*)>;\s*rel="next"/.exec(reply.headers.get("link") ?? "")?.[1];
    return { items: dataOf(reply, z.array(shape), WAY_IN), next };
  }

  /** Only GraphQL says which comments a moderator has hidden. */
  async function withoutHidden(comments: Comment[]): Promise<Comment[]> {
    const ids = api.hasToken ? comments.flatMap(({ node_id }) => node_id ?? []) : [];
    const hidden = new Set<string | undefined>();
    for (let start = 0; start < ids.length; start += PAGE_SIZE) {
      const variables = { ids: ids.slice(start, start + PAGE_SIZE) };
      const found = await api.graphql(HIDDEN_COMMENTS, variables, {
        path: "nodes",
        shape: hiddenComments,
        mayBeGone: true,
      });
      for (const node of found ?? []) if (node?.isMinimized) hidden.add(node.id);
    }
    return comments.filter(({ node_id }) => !hidden.has(node_id));
  }

  return {
    async *list(first, since) {
      const query = {
        ...{ state: "all", sort: "updated", direction: "desc" },
        since: since ? new Date(since).toISOString().replace(/\.\d+Z/, "Z") : undefined,
      };
      for await (const { items, cursor } of pagesOf(url, first, (page) =>
        load("issues", issue, page, query),
      )) {
        for (const data of items.filter(({ pull_request }) => !pull_request)) {
          const version = digest(10, data.updated_at, data.comments, data.reactions);
          yield {
            key: `issues/${data.number}`,
            time: Date.parse(data.updated_at) || 0,
            version,
            data,
            cursor,
          };
        }
      }
    },

    async fetch(number, { key, data }) {
      if (!data) {
        const reply = await api.rest(
          "/repos/{owner}/{repo}/issues/{number}",
          { ...names, number },
          { follow: false },
        );
        const isTransferred = reply.status === 301 && /\/issues\/\d+$/.test(reply.location?.pathname ?? "");
        if (isGone(reply) || isTransferred) return { key, isGone: true };
        data = dataOf(reply, issue, WAY_IN);
      }
      const found = issue.parse(data);
      const address = new URL(`${url.href}/${key}`);
      const comments =
        found.comments > 0 ? await allOf(address, "", (page) => load(`${key}/comments`, comment, page)) : [];
      if (found.comments > 0 && comments.length === 0) throw brokeOff(address);
      const whole = { html_url: address.href, ...found, comments: await withoutHidden(comments) };
      return { key, file: fetchedJson(`${url.host}${url.pathname}/issue-${number}`, address.href, whole) };
    },
  };
}
