import { counted } from "../../../core/counted.ts";
import { groupBy } from "../../../core/group-by.ts";
import type { Thread } from "../../../core/thread.ts";
import { badFile, type Place } from "../../files/file-errors.ts";
import { wholeNumber } from "../fields.ts";
import { type Data, isRecord, textAt, valueAt } from "../json/data.ts";
import type { ServiceReader } from "../json/service.ts";
import { conversationThread, type Message } from "./conversation.ts";

const BODY_FIELDS = [
  ["body", "markdown"],
  ["bodyHTML", "html"],
  ["bodyText", "text"],
] as const;
/** `gh` prints a bot's name without its `[bot]`. */
const BOT = /\[bot\]$|[-_]bot$|^app\/|^(github-actions|dependabot|renovate|stale|codecov|netlify|vercel)$/i;

/** GraphQL lists come as `nodes` or as `edges`, and `gh` prints plain arrays. */
function nodesOf(list: unknown): Data[] {
  if (Array.isArray(list)) return list.filter(isRecord);
  if (!isRecord(list)) return [];
  const edges = Array.isArray(list.edges) ? list.edges : [];
  return nodesOf(Array.isArray(list.nodes) ? list.nodes : edges.map((edge) => valueAt(edge, "node")));
}

/** The issues and discussions anywhere in a reply, whose outer shape is that of the query. */
function findTopics(value: unknown, isExpected = false): Data[] {
  if (Array.isArray(value)) return value.flatMap((item) => findTopics(item, isExpected));
  if (!isRecord(value)) return [];
  if (typeof value.title === "string" && !("question" in value)) {
    const { comments, number } = value;
    const hasConnection = isRecord(comments) && ("nodes" in comments || "edges" in comments);
    const hasAddress = /\/(discussions|issues|pull)\/\d+$/.test(textAt(value, "html_url", "url") ?? "");
    const hasLogin = [value, ...nodesOf(comments)].some((post) => textAt(post, "author.login", "user.login"));
    const isNumbered = typeof number === "number";
    if (
      isExpected ||
      hasConnection ||
      (hasAddress && !Array.isArray(comments)) ||
      (isNumbered && (hasAddress || hasLogin))
    )
      return [value];
  }
  return Object.entries(value).flatMap(([key, item]) =>
    findTopics(item, /^discussions?$/.test(key) || (isExpected && /^(nodes?|edges)$/.test(key))),
  );
}

function isSamePost(one: Data, other: unknown): boolean {
  const field = ["id", "url", "body", "bodyHTML", "bodyText"].find(
    (name) => one[name] && valueAt(other, name),
  );
  return field !== undefined && one[field] === valueAt(other, field);
}

function toThread(topic: Data, comments: Data[], place: Place): Thread {
  const { answer } = topic;
  const posts = comments.flatMap((comment) => [comment, ...nodesOf(comment.replies)]);
  if (isRecord(answer) && !posts.some((post) => isSamePost(post, answer))) posts.unshift(answer);
  const [field, format] = BODY_FIELDS.find(([name]) => [topic, ...posts].some((post) => name in post)) ?? [];
  if (!field) throw badFile(place, "it was saved without its text. Add body to the query.");

  function toMessage(post: Data): Message {
    const author = textAt(post, "author.login", "user.login", "author");
    const kind = textAt(post, "user.type", "author.__typename");
    return {
      body: textAt(post, field!, "bodyHTML", "bodyText") ?? "",
      score: wholeNumber(textAt(post, "upvoteCount", "reactions.+1")),
      accepted: post.isAnswer === true || (post !== topic && isSamePost(post, answer)) || undefined,
      author,
      url: textAt(post, "html_url", "url"),
      isBot: kind === "Bot" || valueAt(post, "author.is_bot") === true || BOT.test(author ?? ""),
    };
  }
  const head = {
    id: textAt(topic, "number", "id"),
    title: textAt(topic, "title"),
    url: textAt(topic, "html_url", "url"),
    tags: topic.labels ? nodesOf(topic.labels).flatMap((label) => textAt(label, "name") ?? []) : undefined,
    format,
  };
  const replies = posts.filter(({ isMinimized }) => !isMinimized).map(toMessage);
  return conversationThread(
    head,
    toMessage(topic),
    replies.filter(({ body }) => body),
  );
}

/** The REST API lists comments apart from their issues, and this is what ties them. */
const issueOf = (address = ""): string | undefined =>
  /[^/]+\/[^/]+\/issues\/\d+$/.exec(address.slice(-300))?.[0];

/** GitHub's issues and discussions, from `gh`, the REST API or GraphQL. */
export const readGitHub: ServiceReader = (values, place, { warn }) => {
  const { source } = place;
  const listed = groupBy(values.filter(isRecord), (value) => issueOf(textAt(value, "issue_url")));
  listed.delete(undefined);
  const topics = findTopics(values);
  if (topics.length === 0 && listed.size === 0) return undefined;
  if (topics.length === 0)
    throw badFile(
      place,
      "it holds comments without their issues. Save both in one folder, and ingest the folder.",
    );

  let partial = 0;
  const threads = topics.flatMap((topic, index) => {
    const issue = issueOf(textAt(topic, "url", "html_url"));
    const comments = [...nodesOf(topic.comments), ...(listed.get(issue) ?? [])];
    listed.delete(issue);
    // The REST API lists pull requests among the issues.
    if (topic.pull_request) return [];
    const total = Number(textAt(topic, "comments.totalCount", "comments"));
    if (total > comments.length || valueAt(topic, "comments.pageInfo.hasNextPage") === true) partial++;
    return toThread(topic, comments, { source, at: place.at ?? `item ${index + 1}` });
  });
  if (partial > 0)
    warn(
      `${source} lacks some comments of ${counted(partial, "thread")}. Ask for more, or save them in the same folder.`,
    );
  if (listed.size > 0)
    warn(`${source}: left out the comments of ${counted(listed.size, "issue")} that it does not hold.`);
  return threads;
};
