import { counted } from "../../../core/counted.ts";
import { decodeEntities } from "../../markup/html.ts";
import { wholeNumber } from "../fields.ts";
import { type Data, isRecord, textAt } from "../json/data.ts";
import type { ServiceReader } from "../json/service.ts";
import { conversationThread, type Message } from "./conversation.ts";

const GONE = /^\[(deleted|removed)\]$/;

/** The posts and comments in listings, in reading order. Archives hold them bare, with no `kind`. */
function* thingsIn(value: unknown): Generator<{ kind: unknown; data: Data }> {
  if (Array.isArray(value)) for (const item of value) yield* thingsIn(item);
  if (!isRecord(value)) return;
  const { kind, data } = value;
  if (isRecord(data) && /^(Listing|t1|t3|more)$/.test(String(kind))) {
    if (kind !== "Listing") yield { kind, data };
    yield* thingsIn(kind === "Listing" ? data.children : data.replies);
  } else if ("subreddit" in value && ("selftext" in value || "link_id" in value)) {
    yield { kind: "link_id" in value ? "t1" : "t3", data: value };
  }
}

function toMessage(data: Data): Message {
  const [body = "", author] = [textAt(data, "selftext", "body"), textAt(data, "author")].map((text) =>
    GONE.test(text ?? "") ? undefined : text,
  );
  const permalink = textAt(data, "permalink");
  return {
    body: decodeEntities(body),
    score: wholeNumber(textAt(data, "score")),
    author,
    url: permalink?.startsWith("/") ? `https://www.reddit.com${permalink}` : undefined,
    id: textAt(data, "id"),
    replyTo: textAt(data, "parent_id")?.replace(/^t\d_/, ""),
    isBot: author === "AutoModerator" || /\bI am a bot\b/i.test(body),
  };
}

/** Reddit's posts with their comments, as a post's address gives them with `.json` added. */
export const readReddit: ServiceReader = (values, { source }, { warn }) => {
  const posts = new Map<string, { data?: Data; comments: Message[] }>();
  let [last, folded] = ["", 0];
  for (const { kind, data } of thingsIn(values)) {
    if (kind === "t3") last = textAt(data, "id") ?? String(posts.size);
    const id = (kind === "t1" && textAt(data, "link_id")?.replace(/^t3_/, "")) || last;
    const post = posts.get(id) ?? posts.set(id, { comments: [] }).get(id)!;
    if (kind === "t3") post.data = data;
    else if (kind === "t1") post.comments.push(toMessage(data));
    else folded += Number(data.count) || 1;
  }
  if (posts.size === 0) return undefined;
  if (folded > 0) warn(`${source} lacks ${counted(folded, "folded comment")}. Save it with ?limit=500.`);
  const bare = [...posts.values()].filter(
    ({ data, comments }) => data?.num_comments && comments.length === 0,
  );
  if (bare.length > 0)
    warn(
      `${source} holds ${counted(bare.length, "post")} without the comments. Save each post's own address.`,
    );

  return Array.from(posts, ([id, { data = {}, comments }]) => {
    const opening = toMessage(data);
    const tags = ["subreddit", "link_flair_text"].flatMap((name) => textAt(data, name) ?? []);
    const title = decodeEntities(textAt(data, "title") ?? "") || undefined;
    return conversationThread({ id, title, url: opening.url, tags, format: "markdown" }, opening, comments);
  });
};
