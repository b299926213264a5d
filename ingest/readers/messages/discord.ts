import type { Thread } from "../../../core/thread.ts";
import { type Data, isRecord, recordsAt, textAt, valueAt } from "../json/data.ts";
import type { ServiceReader } from "../json/service.ts";
import { channelThreads } from "./channel.ts";
import { conversationThread, type Message } from "./conversation.ts";

/** By name in an export, and by number in the API. The other types are notices. */
const WRITTEN = /^(Default|Reply|0|19)$/;

const nameOf = (user: unknown): string | undefined =>
  textAt(user, "nickname", "global_name", "name", "username");

function toMessages(records: Data[], address?: string): Message[] {
  const users = records.flatMap((record) => [record.author, ...recordsAt(record, "mentions")]);
  const names = new Map(users.map((user) => [textAt(user, "id"), nameOf(user)]));
  const messages = records.flatMap((record): Message | [] => {
    const body = textAt(record, "content")
      ?.replace(/<@!?(\d+)>/g, (_, id: string) => `@${names.get(id) ?? id}`)
      .replace(/<a?(:\w+:)\d+>/g, "$1");
    if (!body || !WRITTEN.test(textAt(record, "type") ?? "0")) return [];
    const id = textAt(record, "id");
    return {
      body,
      author: nameOf(record.author),
      url: address && id && `${address}/${id}`,
      id,
      replyTo: textAt(record, "reference.messageId", "message_reference.message_id"),
      writer: textAt(record, "author.id"),
      time: Date.parse(textAt(record, "timestamp") ?? "") || undefined,
      isBot: valueAt(record, "author.isBot") === true || valueAt(record, "author.bot") === true,
    };
  });
  return messages.every(({ time }) => time) ? messages.sort((a, b) => a.time! - b.time!) : messages;
}

/** A channel or a thread as DiscordChatExporter saves it, or the messages that Discord's API lists. */
export const readDiscord: ServiceReader = (values, { source }, { warn }) => {
  const records = values.filter(isRecord);
  const listed = records.filter(
    (record) => "channel_id" in record && "content" in record && isRecord(record.author),
  );
  if (listed.length > 0) return channelThreads(toMessages(listed), { source, warn });

  const exports = records.filter(
    ({ guild, channel, messages }) => guild && isRecord(channel) && Array.isArray(messages),
  );
  if (exports.length === 0) return undefined;
  return exports.flatMap((saved): Thread[] => {
    const [guild, id, name] = ["guild.id", "channel.id", "channel.name"].map((path) => textAt(saved, path));
    const url = guild && id && `https://discord.com/channels/${guild}/${id}`;
    const messages = toMessages(recordsAt(saved, "messages"), url);
    if (!/Thread$/.test(textAt(saved, "channel.type") ?? ""))
      return channelThreads(messages, { source, tags: name ? [name] : undefined, warn });
    const [opening, ...replies] = messages.filter(({ isBot }) => !isBot);
    const category = textAt(saved, "channel.category");
    const head = {
      id,
      title: name,
      url,
      tags: category ? [category] : undefined,
      format: "markdown" as const,
    };
    return opening ? [conversationThread(head, opening, replies)] : [];
  });
};
