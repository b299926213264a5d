import { counted } from "../../../core/counted.ts";
import type { Thread } from "../../../core/thread.ts";
import { conversationThread, isSameWriter, type Message, type ThreadHead, toPost } from "./conversation.ts";
import { confirms } from "./remarks.ts";

/** How long after a question a message that is no reply to anything may still be meant for it. */
const LOOSE_REPLY_MS = 30 * 60_000;
const LOOKAHEAD = 5;
/** A shorter message that stands alone is chatter. */
const MIN_NOTE_CHARACTERS = 80;

export const asks = ({ body }: Message): boolean => /[?？؟](\s|$|[*_)!?])/.test(body);

/** A message that stands alone: a question that nobody answered, or else a section. */
export function loneThread(head: ThreadHead, message: Message): Thread {
  return asks(message) || head.title?.endsWith("?")
    ? conversationThread(head, message, [])
    : { ...head, section: true, question: { body: "" }, answers: [toPost(message)] };
}

/** Each message that replies to nothing, with all the replies that lead back to it. Messages come in order. */
function replyChains(messages: Message[]): Message[][] {
  const chains = new Map<string | undefined, Message[]>();
  const all: Message[][] = [];
  for (const message of messages) {
    const chain = (message.replyTo && chains.get(message.replyTo)) || [];
    if (chain.push(message) === 1) all.push(chain);
    for (const id of [message.id, message.replyTo]) if (id) chains.set(id, chain);
  }
  return all;
}

const longWords = ({ body }: Message): string[] =>
  body
    .slice(0, 2000)
    .toLowerCase()
    .match(/\p{L}{5,}/gu) ?? [];

/** Being next in a channel is no proof: an answer names the asker, takes up the question's words, or is confirmed. */
function isLooseAnswer(question: Message, message: Message, next?: Message): boolean {
  const asked = new Set(longWords(question));
  return (
    (question.author !== undefined && message.body.includes(`@${question.author}`)) ||
    (next !== undefined && isSameWriter(next, question) && confirms(next.body)) ||
    longWords(message).some((word) => asked.has(word))
  );
}

/** Moves the answers that were written without the reply button to their questions. */
function gatherLooseReplies(chains: Message[][]): void {
  for (const [index, chain] of chains.entries()) {
    const [question] = chain;
    if (!question || question.replyTo || chain.length > 1 || !asks(question)) continue;
    const following = chains.slice(index + 1, index + 1 + LOOKAHEAD);
    for (const [at, other] of following.entries()) {
      const [message] = other;
      if (!message || message.replyTo || message.isBot) continue;
      if (asks(message) || (message.time ?? 0) - (question.time ?? 0) > LOOSE_REPLY_MS) break;
      const belongs = isSameWriter(message, question)
        ? (at === 0 && other.length === 1) || confirms(message.body)
        : isSameWriter(message, chain.at(-1)!) || isLooseAnswer(question, message, following[at + 1]?.[0]);
      if (belongs) for (const moved of other.splice(0)) chain.push(moved);
    }
  }
}

/** The threads in a chat channel's messages, which come in order. */
export function channelThreads(
  messages: Message[],
  { source, tags, warn }: { source: string; tags?: string[]; warn(message: string): void },
): Thread[] {
  const chains = replyChains(messages);
  gatherLooseReplies(chains);
  let [chatter, orphans] = [0, 0];
  const threads = chains.flatMap((chain): Thread | [] => {
    const [first, ...replies] = chain.filter(({ isBot }) => !isBot);
    if (!first) return [];
    const head: ThreadHead = {
      id: chain[0]!.replyTo ?? chain[0]!.id,
      url: first.url,
      tags,
      format: "markdown",
    };
    if (first.replyTo && !asks(first)) {
      if (first === chain[0]) orphans++;
      const thread = conversationThread(head, { body: "" }, [first, ...replies]);
      return thread.answers.length > 0 ? thread : [];
    }
    if (replies.length > 0) return conversationThread(head, first, replies);
    if (asks(first) || first.body.length >= MIN_NOTE_CHARACTERS) return loneThread(head, first);
    chatter++;
    return [];
  });
  if (orphans > 0)
    warn(`${source} lacks the start of ${counted(orphans, "thread")}. Export the days before it too.`);
  if (chatter > 0) warn(`${source}: left out ${counted(chatter, "short message")} that no thread holds.`);
  return threads;
}
