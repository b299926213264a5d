import { posix } from "node:path";
import { decodeEntities } from "../../markup/html.ts";
import { type Data, isRecord, recordsAt, textAt } from "../json/data.ts";
import type { ServiceReader } from "../json/service.ts";
import { channelThreads } from "./channel.ts";
import type { Message } from "./conversation.ts";

/** Any other subtype is a notice, such as "joined the channel". */
const WRITTEN = /^(thread_broadcast|reply_broadcast|file_share|me_message|bot_message)$/;

const isMessage = (record: Data): boolean =>
  record.type === "message" && /^\d+\.\d+$/.test(textAt(record, "ts") ?? "");

const nameOf = (profile: unknown): string | undefined => textAt(profile, "display_name", "real_name", "name");

/** Slack's own markup, with the names of the people and channels that it mentions. */
function toMarkdown(text: string, names: Map<unknown, string | undefined>): string {
  const link = (_: string, sign: string, target: string, label?: string): string => {
    if (sign === "@") return `@${names.get(target) ?? label ?? target}`;
    if (sign) return `${sign === "#" ? "#" : "@"}${(label ?? target).replace(/^@/, "")}`;
    return label && !target.endsWith(label) ? `[${label}](${target})` : target.replace(/^mailto:/, "");
  };
  const pieces = text.replace(/<([@#!]|(?=\w+:))([^<>|\s]+)(?:\|([^<>]*))?>/g, link).split("```");
  const isCode = (index: number): boolean => index % 2 === 1 && index < pieces.length - 1;
  const markdown = pieces.map((piece, index) =>
    isCode(index)
      ? `\n\`\`\`\n${piece.replace(/^\n|\n$/g, "")}\n\`\`\`\n`
      : piece.replace(/(?<=^|\s)\*([^\s*`][^*`\n]{0,300})\*(?![\w*])/g, "**$1**").replace(/^• /gm, "- "),
  );
  return decodeEntities(markdown.join("")).trim();
}

/** The days of a channel in a Slack export, with the export's users, or a reply of Slack's API. */
export const readSlack: ServiceReader = (values, { source }, { warn }) => {
  const records = values
    .flatMap((value) => (isRecord(value) && "messages" in value ? recordsAt(value, "messages") : [value]))
    .filter(isRecord);
  const written = new Map(records.filter(isMessage).map((record) => [textAt(record, "ts")!, record]));
  if (written.size === 0) return undefined;
  const names = new Map<unknown, string | undefined>();
  const bots = new Set<unknown>(["USLACKBOT"]);
  for (const record of records) {
    const [user, name] = isMessage(record)
      ? [record.user, nameOf(record.user_profile)]
      : [record.id, nameOf(record.profile) ?? nameOf(record)];
    if (name) names.set(user, name);
    if (record.is_bot === true) bots.add(user);
  }

  const messages = [...written].flatMap(([ts, record]): Message | [] => {
    const { user, subtype } = record;
    const body = toMarkdown(textAt(record, "text") ?? "", names);
    if (!body || (subtype && !WRITTEN.test(String(subtype)))) return [];
    const thread = textAt(record, "thread_ts");
    return {
      body,
      author: names.get(user) ?? textAt(record, "user_name", "username"),
      id: ts,
      replyTo: thread === ts ? undefined : thread,
      writer: textAt(record, "user"),
      time: Number(ts) * 1000,
      isBot: subtype === "bot_message" || Boolean(record.bot_id) || bots.has(user),
    };
  });
  const channel = /^#(.+)/.exec(posix.basename(source))?.[1];
  messages.sort((a, b) => a.time! - b.time!);
  return channelThreads(messages, { source, tags: channel ? [channel] : undefined, warn });
};
