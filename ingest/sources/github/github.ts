import { z } from "zod";
import { textAt } from "../../readers/json/data.ts";
import { type Feed, followFeed, type Listed } from "../feed.ts";
import { cannotFetch, dataOf, jsonOf } from "../replies.ts";
import type { Source, SourceContext } from "../source.ts";
import { openApi, WAY_IN } from "./api.ts";
import { discussionsOf } from "./discussions.ts";
import { issuesOf } from "./issues.ts";
import { COUNTS } from "./queries.ts";
import type { Repository, Threads } from "./repository.ts";

const KINDS = ["discussions", "issues"] as const;
type Kind = (typeof KINDS)[number];
/** A list that has ended has no cursor. */
type Cursor = Partial<Record<Kind, string>>;

const NAME = "[\\w.-]+";
const ADDRESS = new RegExp(`^/(${NAME})/(${NAME}?)(?:\\.git)?(?:/(discussions|issues)(?:/(\\d+))?)?/?$`);
const about = z.object({
  full_name: z.string().regex(new RegExp(`^${NAME}/${NAME}$`)),
  has_issues: z.boolean().optional(),
  has_discussions: z.boolean().optional(),
});
const total = z.object({ totalCount: z.int() });

/** The two lists as one, the latest first. */
async function* merged(
  lists: Record<Kind, Threads>,
  cursor: Cursor,
  since?: number,
): AsyncGenerator<Listed<object, Cursor>> {
  const open = [];
  for (const kind of KINDS) {
    const rest =
      cursor[kind] === undefined ? undefined : lists[kind].list(cursor[kind], since)[Symbol.asyncIterator]();
    const first = await rest?.next();
    if (rest && first && !first.done) open.push({ kind, rest, head: first.value });
  }
  while (open.length > 0) {
    const latest = open.sort((a, b) => b.head.time - a.head.time)[0]!;
    if (latest.head.time < (since ?? 0)) return;
    yield { ...latest.head, cursor: Object.fromEntries(open.map(({ kind, head }) => [kind, head.cursor])) };
    const next = await latest.rest.next();
    if (next.done) open.shift();
    else latest.head = next.value;
  }
}

async function openRepository(context: SourceContext): Promise<Feed<object, Cursor>> {
  const { address, http, warn } = context;
  const [, givenOwner, givenRepo, only, number] = ADDRESS.exec(address.pathname) ?? [];
  if (!givenOwner)
    throw cannotFetch(
      address,
      "it is no repository. Give /OWNER/REPO, its issues or discussions, or one of them.",
    );
  const api = openApi(context);
  const reply = await api.rest("/repos/{owner}/{repo}", { owner: givenOwner, repo: givenRepo });
  // The old name of a renamed repository would redirect every request.
  const { full_name: name, ...features } = dataOf(reply, about, WAY_IN);
  const [owner = "", repo = ""] = name.split("/");
  const repository: Repository = { api, names: { owner, repo }, url: new URL(`/${name}`, address) };
  const lists = { discussions: discussionsOf(repository), issues: issuesOf(repository) };

  const offered = KINDS.filter((kind) => (only ?? kind) === kind && features[`has_${kind}`] !== false);
  const kinds = offered.filter((kind) => kind === "issues" || api.hasToken);
  const needsToken = "GitHub gives out discussions only with a token. Set GITHUB_TOKEN to fetch them.";
  if (kinds.length === 0)
    throw cannotFetch(address, offered.length > 0 ? needsToken : "it has that turned off.");
  if (kinds.length < offered.length) warn(`${name}: only the issues are fetched. ${needsToken}`);

  return {
    hasKey: api.hasToken,
    batch: 1,
    async count() {
      if (number) return undefined;
      if (!api.hasToken) {
        const found = await api.rest("/search/issues", { q: `repo:${name} is:issue`, per_page: 1 });
        return Number(textAt(jsonOf(found), "total_count")) || undefined;
      }
      const shape = z.object({ issues: total, discussions: total });
      const counts = await api.graphql(COUNTS, repository.names, { path: "repository", shape });
      return kinds.reduce((sum, kind) => sum + counts![kind].totalCount, 0);
    },
    async *list({ cursor = Object.fromEntries(kinds.map((kind) => [kind, ""])), since }) {
      const time = http.now();
      if (number) yield { key: `${only}/${number}`, time, version: String(time), cursor };
      else yield* merged(lists, cursor, since);
    },
    async fetch([wanted]) {
      const [kind, id] = wanted!.key.split("/") as [Kind, string];
      return [await lists[kind].fetch(Number(id), wanted!)];
    },
  };
}

/** A GitHub repository's discussions and issues. */
export const source: Source = async function* (context) {
  yield* followFeed(await openRepository(context), context);
};
