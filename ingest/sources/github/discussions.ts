import { z } from "zod";
import { digest } from "../../../core/digest.ts";
import { allOf, brokeOff, type Page, pagesOf } from "../paging.ts";
import { fetchedJson } from "../source.ts";
import { DISCUSSION, DISCUSSIONS, REPLIES } from "./queries.ts";
import type { Repository, Threads } from "./repository.ts";

interface Connection<Node> {
  nodes: (Node | null)[];
  pageInfo: { hasNextPage: boolean; endCursor: string | null };
}

function connection<Node>(node: z.ZodType<Node>): z.ZodType<Connection<Node>> {
  const pageInfo = z.object({ hasNextPage: z.boolean(), endCursor: z.string().nullable() });
  return z.object({ nodes: z.array(node.nullable()), pageInfo });
}

const listed = connection(z.looseObject({ number: z.int(), updatedAt: z.string() }));
const replies = connection(z.looseObject({}));
const discussion = z.looseObject({ comments: connection(z.looseObject({ id: z.string(), replies })) });

/** A repository's discussions, from the GraphQL API, which needs a token. */
export function discussionsOf({ api, names, url }: Repository): Threads {
  function pageOf<Node>(found: Connection<Node> | null | undefined): Page<Node, string> {
    if (!found) throw brokeOff(url);
    const { hasNextPage, endCursor } = found.pageInfo;
    return {
      items: found.nodes.filter((node) => node !== null),
      next: hasNextPage ? (endCursor ?? "") : undefined,
    };
  }

  return {
    async *list(first) {
      const expected = { path: "repository.discussions", shape: listed };
      const pages = pagesOf(url, first, async (after) =>
        pageOf(await api.graphql(DISCUSSIONS, { ...names, after: after || undefined }, expected)),
      );
      for await (const { items, cursor } of pages) {
        for (const data of items) {
          const time = Date.parse(data.updatedAt) || 0;
          yield { key: `discussions/${data.number}`, time, version: digest(10, data), data, cursor };
        }
      }
    },

    async fetch(number, { key }) {
      const address = new URL(`${url.href}/${key}`);
      const load = (after?: string): Promise<z.infer<typeof discussion> | null> =>
        api.graphql(
          DISCUSSION,
          { ...names, number, after },
          { path: "repository.discussion", shape: discussion, mayBeGone: true },
        );
      const found = await load();
      if (!found) return { key, isGone: true };

      const comments = await allOf(address, "", async (after) => {
        const { items, next } = pageOf((after ? await load(after) : found)?.comments);
        const whole = [];
        for (const { id, replies: first, ...comment } of items) {
          const all = await allOf(address, "", async (later) =>
            pageOf(
              later
                ? await api.graphql(REPLIES, { id, after: later }, { path: "node.replies", shape: replies })
                : first,
            ),
          );
          whole.push({ id, ...comment, replies: all });
        }
        return { items: whole, next };
      });
      const name = `${url.host}${url.pathname}/discussion-${number}`;
      return { key, file: fetchedJson(name, address.href, { discussion: { ...found, comments } }) };
    },
  };
}
