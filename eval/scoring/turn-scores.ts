import type { Answer } from "../../answer/answer.ts";
import type { ThreadView } from "../../search/thread-view.ts";
import type { Question } from "../sets/questions.ts";
import { mentions } from "./answer-scores.ts";
import { bareText, matches } from "./matching.ts";

/** A thread has nothing more to give once this share of its answers' text was quoted. */
const EXHAUSTED = 0.8;

interface Chat {
  reply: Answer;
  /** The replies before it, and the answers of the thread that the last of them cited first. */
  earlier: Answer[];
  posts: ThreadView["posts"];
}

const cites = (replies: Answer[], postId: string): boolean =>
  replies.some(({ citations }) => citations.some((one) => one.postId === postId));
const quotesOf = (replies: Answer[]): string =>
  bareText(replies.flatMap(({ citations }) => citations.flatMap(({ quotes }) => quotes)).join(""));

/** For each kind of request: what its reply must do, and when it is right to say that there is nothing to give. */
const KINDS: Record<string, { gives?(chat: Chat): boolean; hasNothing?(chat: Chat): boolean }> = {
  code: {
    gives: ({ reply }) => reply.answer.includes("`"),
    hasNothing: ({ posts }) => posts.every(({ text }) => !text.includes("```")),
  },
  summary: { gives: ({ reply, posts }) => reply.citations.length >= Math.min(2, posts.length) },
  shorter: {
    gives: ({ reply, earlier }) => {
      const [now, before] = [quotesOf([reply]), quotesOf(earlier.slice(-1))];
      return now.length < before.length || (now === before && now.length < 200);
    },
  },
  more: {
    gives: ({ reply, earlier }) => !quotesOf(earlier).includes(quotesOf([reply])),
    hasNothing: ({ earlier, posts }) =>
      quotesOf(earlier).length >= EXHAUSTED * bareText(posts.map(({ text }) => text).join("\n")).length,
  },
  another: {
    gives: ({ reply, earlier }) => reply.citations.some(({ postId }) => !cites(earlier, postId)),
    hasNothing: ({ earlier, posts }) =>
      posts.every(({ postId, votes = 0 }) => votes < 0 || cites(earlier, postId)),
  },
  source: {
    gives: ({ reply }) =>
      reply.citations.some(({ source }) => reply.answer.replaceAll("`", "").includes(source)),
  },
  documents: { gives: ({ reply }) => reply.citations.length === 0 },
  choice: {
    gives: ({ reply, earlier }) =>
      !reply.citations[0] ||
      [earlier.at(-1)?.answer, ...(earlier.at(-1)?.related ?? []).map(({ title }) => title)]
        .join("\n")
        .replaceAll("`", "")
        .includes(reply.citations[0].title.replaceAll("`", "")),
  },
  several: {},
  comparison: {},
  opposite: {},
};

/** Its reply needs no labels: it is about the store, or about a list that Quoth made. */
export function isAboutStore({ kind, relevant }: Question): boolean {
  return relevant.length === 0 && (kind === "documents" || kind === "choice");
}

export function isTurn({ kind }: Question): boolean {
  return Object.hasOwn(KINDS, kind);
}

export function isTurnRight(question: Question, chat: Chat): boolean {
  const { kind, relevant, citesAll, mentionsAny = [] } = question;
  const { reply, earlier } = chat;
  const { gives = () => true, hasNothing } = KINDS[kind] ?? {};
  if (relevant.length === 0 && !isAboutStore(question)) return reply.certainty !== "sure";
  const isCited = ({ citations }: Answer): boolean =>
    citesAll
      ? relevant.every((label) => citations.some((one) => matches(label, one)))
      : relevant.length === 0 || relevant.some((label) => citations[0] && matches(label, citations[0]));
  // "There is no more" is right only if it is said of the right thread.
  if (!reply.found)
    return Boolean(hasNothing?.(chat)) && earlier.some((one) => one.query === reply.query && isCited(one));
  return isCited(reply) && gives(chat) && (mentionsAny.length === 0 || mentions(reply.answer, mentionsAny));
}
