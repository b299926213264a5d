import PostalMime, { type Email } from "postal-mime";
import { counted } from "../../../core/counted.ts";
import { groupBy } from "../../../core/group-by.ts";
import type { Thread } from "../../../core/thread.ts";
import { badFile, blamingFile } from "../../files/file-errors.ts";
import type { Reader } from "../reader.ts";
import { loneThread } from "./channel.ts";
import { conversationThread, type Message } from "./conversation.ts";
import { ownWords } from "./mail-text.ts";
import { splitMailbox } from "./mbox.ts";

interface Mail {
  message: Message;
  /** Without "Re:" and a list's name. */
  subject: string;
  isReply: boolean;
  /** The ids of the mails before it, the first one first. */
  references: string[];
}

const REPLY_PREFIX = /(?:^|[\s\]])(re|aw|sv|antw|回复|答复)(\[\d+\])? ?[:：]/i;
const PREFIXES = /^(\s*((re|aw|sv|antw|fwd?|wg|回复|答复)(\[\d+\])? ?[:：]|\[[^\]]{1,40}\](?=\s*\S)))+/i;

const idsIn = (header = ""): string[] => header.match(/<[^<>\s]+>/g) ?? header.match(/\S+@\S+/g) ?? [];

function isAutomatic({ headers, from, subject = "" }: Email): boolean {
  const marks = headers.map(({ key, value }) => `${key}: ${value}`);
  return (
    marks.some((mark) =>
      /^(auto-submitted: auto|x-auto(reply|respond):|precedence: auto.reply)/i.test(mark),
    ) ||
    /^(mailer-daemon|postmaster|no-?reply|do-?not-?reply)@/i.test(from?.address ?? "") ||
    /^(automatic reply|auto-?reply|out of (the )?office( \w+)?|undeliverable) ?:/i.test(subject)
  );
}

function toMail(email: Email, source: string): Mail {
  const subject = (email.subject ?? "").slice(0, 1000).replace(/\s+/g, " ");
  const prefixes = PREFIXES.exec(subject)?.[0] ?? "";
  const references = [...idsIn(email.references), ...idsIn(email.inReplyTo)];
  const sender = email.headers.find(({ key }) => key === "from")?.value;
  return {
    subject: subject.slice(prefixes.length).trim(),
    isReply: references.length > 0 || REPLY_PREFIX.test(prefixes),
    references,
    message: {
      body: ownWords(email, source),
      author: email.from?.name || email.from?.address || undefined,
      id: idsIn(email.messageId)[0],
      replyTo: references.at(-1),
      // A list may send everyone's mail from its own address.
      writer: / via /.test(sender ?? "") ? sender : email.from?.address?.toLowerCase() || sender,
      time: Date.parse(email.date ?? "") || undefined,
      isBot: isAutomatic(email),
    },
  };
}

/** Groups mails by their references, and a reply that names no known mail by its subject. */
function groupMails(mails: Mail[]): Mail[][] {
  const dated = mails.every(({ message }) => message.time)
    ? mails.toSorted((a, b) => a.message.time! - b.message.time!)
    : mails;
  const byId = new Map(dated.map((mail) => [mail.message.id, mail]));
  const leaders = new Map<Mail, Mail>();
  const leaderOf = (mail: Mail): Mail => {
    let leader = mail;
    while (leaders.has(leader)) leader = leaders.get(leader)!;
    if (leader !== mail) leaders.set(mail, leader);
    return leader;
  };
  const bySubject = new Map(
    dated
      .filter(({ isReply }) => !isReply)
      .reverse()
      .map((mail) => [mail.subject.toLowerCase(), mail]),
  );
  for (const mail of dated) {
    const subject = mail.subject.toLowerCase();
    const named = mail.references.map((id) => byId.get(id)).find((other) => other && other !== mail);
    const earlier = named ?? (mail.isReply && subject ? bySubject.get(subject) : undefined);
    if (earlier && leaderOf(earlier) !== mail) leaders.set(mail, leaderOf(earlier));
    if (!earlier) bySubject.set(subject, mail);
    // Two replies to a mail that is missing still belong together.
    for (const id of mail.references) if (!byId.has(id)) byId.set(id, mail);
  }
  return Array.from(groupBy(dated, leaderOf), ([leader, group]) => [
    leader,
    ...group.filter((mail) => mail !== leader),
  ]);
}

function toThread(group: Mail[]): Thread | [] {
  const [{ subject, isReply, references, message: first }] = group as [Mail];
  const head = {
    id: (references[0] ?? first.id)?.replace(/^<|>$/g, ""),
    title: subject || undefined,
    format: "text" as const,
  };
  const messages = group.map(({ message }) => message);
  if (messages.every(({ isBot, body }) => isBot || !(body || subject))) return [];
  if (isReply) return conversationThread(head, { body: "" }, messages);
  return messages.length > 1 || !first.body
    ? conversationThread(head, first, messages.slice(1))
    : loneThread(head, first);
}

/** A mailbox, or one mail. */
export const read: Reader = async function* (file, { warn }) {
  const { source } = file;
  const mails = new Map<unknown, Mail>();
  for await (const bytes of splitMailbox(file)) {
    const place = { source, at: `mail ${mails.size + 1}` };
    const email = await blamingFile(place, () => PostalMime.parse(bytes));
    if (!email.from && !email.subject && !email.messageId)
      throw badFile(place, "it has no From or Subject header. Save it again as .eml or .mbox.");
    const mail = toMail(email, source);
    // A mailbox may hold a mail twice: as it was sent, and as the list gave it back.
    if (!mails.has(mail.message.id)) mails.set(mail.message.id ?? mail, mail);
  }
  const automatic = [...mails.values()].filter(({ message }) => message.isBot).length;
  if (automatic > 0) warn(`${source}: left out ${counted(automatic, "automatic mail")}.`);
  yield* groupMails([...mails.values()]).flatMap(toThread);
};
