import type { Thread, ThreadPost } from "../../../core/thread.ts";
import { confirms, saysNothing, tellsOwnSolution, thanksForHelp } from "./remarks.ts";

/** What mail, chats, trackers and help desks are all turned into. */
export interface Message extends ThreadPost {
  id?: string;
  /** The id of the message that it replies to. */
  replyTo?: string;
  /** Tells writers apart, where `author` may not. */
  writer?: string;
  /** In milliseconds. */
  time?: number;
  isBot?: boolean;
}

export type ThreadHead = Omit<Thread, "question" | "answers">;

const writerOf = ({ writer, author }: Message): string | undefined => writer ?? author;

export function isSameWriter(one: Message, other: Message): boolean {
  return writerOf(one) !== undefined && writerOf(one) === writerOf(other);
}

export function toPost({ id, replyTo, writer, time, isBot, ...post }: Message): ThreadPost {
  return post;
}

const wordsOf = ({ body }: Message): string => body.replace(/<\/?[a-z][^<>]*>/gi, " ").trim();

/**
 * A question and what was written after it, as a thread. Bots and courtesies are left out. "That worked" from the
 * asker marks the reply that it answers, and whatever else the asker adds joins the question, unless it is a solution.
 */
export function conversationThread(head: ThreadHead, opening: Message, replies: Message[]): Thread {
  const asked = [opening.body];
  const answers: ThreadPost[] = [];
  const byId = new Map<string | undefined, ThreadPost>();
  const hasChosenAnswer = replies.some(({ accepted }) => accepted);

  for (const reply of replies) {
    const words = wordsOf(reply);
    const isAsker = isSameWriter(reply, opening);
    const mayBeAsker = isAsker || writerOf(reply) === undefined || writerOf(opening) === undefined;
    if (!reply.accepted) {
      if (reply.isBot) continue;
      if (answers.length > 0 && confirms(words) && (isAsker || thanksForHelp(words))) {
        const confirmed = (reply.replyTo && byId.get(reply.replyTo)) || answers.at(-1)!;
        if (mayBeAsker && !hasChosenAnswer) confirmed.accepted = true;
        continue;
      }
      if (saysNothing(words) && !/<img\b/.test(reply.body)) continue;
      if (isAsker && !tellsOwnSolution(words)) {
        asked.push(reply.body);
        continue;
      }
    }
    answers.push(toPost(reply));
    byId.set(reply.id, answers.at(-1)!);
  }
  return { ...head, question: { ...toPost(opening), body: asked.filter(Boolean).join("\n\n") }, answers };
}
