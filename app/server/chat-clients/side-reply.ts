import type { Answer, Message } from "../../../answer/answer.ts";
import type { Assistant } from "../../../answer/assistant.ts";
import { ENGLISH, languageName } from "../../../core/language.ts";
import { detectLanguage } from "../../../text/language.ts";
import { chatTitle, keywordsOf } from "./chat-title.ts";
import type { Product, SideRequest } from "./side-request.ts";

const MOST_TAGS = 3;
const MOST_FOLLOW_UPS = 5;

interface Subject extends SideRequest {
  /** It must only quote, since a language model would be paid for answers that nobody reads. */
  quoter: Assistant;
  /** The first of the user's messages that is more than a greeting. */
  opening: string;
}

async function lastAnswer({ quoter, chat }: Subject): Promise<Answer | undefined> {
  const last = chat.findLastIndex(({ role }) => role === "user");
  const question = chat[last]?.content;
  return question ? quoter.ask({ question, history: chat.slice(0, last) }) : undefined;
}

/** Those of the cited threads, or else the question's own words. */
async function tags(subject: Subject): Promise<string[]> {
  const cited = (await lastAnswer(subject))?.citations.flatMap((one) => one.tags) ?? [];
  const found = cited.length > 0 ? cited : keywordsOf(subject.opening, MOST_TAGS);
  return [...new Set(found)].slice(0, MOST_TAGS);
}

/** What the last answer offers, and the titles of the nearest threads. Each is tried as the chat's next message. */
async function followUps(subject: Subject): Promise<string[]> {
  const { quoter, chat: history } = subject;
  const { followUps: offers = [], related = [] } = (await lastAnswer(subject)) ?? {};
  const titles = related.map(({ title }) => title).filter((title) => title.trim() && !title.endsWith("…"));
  const answered: string[] = [];
  for (const question of new Set([...offers, ...titles])) {
    if (history.some(({ content }) => content === question)) continue;
    if ((await quoter.ask({ question, history })).certainty === "sure") answered.push(question);
  }
  return answered.slice(0, MOST_FOLLOW_UPS);
}

/** The rest of a thread's title that starts with what was typed, which is the instruction's last element. */
async function completion({ quoter, instruction }: Subject): Promise<string[]> {
  const typed = [...instruction.matchAll(/<(\w{1,20})>([^<]*)<\/\1>/g)].at(-1)?.[2] ?? "";
  const hits = typed.trim() ? await quoter.search({ query: typed, typing: true }) : [];
  const begun = hits.find(({ title }) => title.toLowerCase().startsWith(typed.toLowerCase()));
  return begun ? [begun.title.slice(typed.length)] : [];
}

const MAKERS: Record<Product, (subject: Subject) => string[] | Promise<string[]>> = {
  title: ({ opening, instruction }) => [chatTitle(opening, instruction)],
  tags,
  followUps,
  queries: async (subject) => (await lastAnswer(subject))?.query.split("\n") ?? [],
  emoji: () => ["🙂"],
  completion,
  language: async ({ opening }) => [languageName((await detectLanguage(opening)) ?? ENGLISH)],
};

function openingOf(chat: Message[]): string {
  const questions = chat.filter(({ role }) => role === "user").map(({ content }) => content);
  return questions.find((question) => keywordsOf(question, 2).length > 1) ?? questions[0] ?? "";
}

/** What a side request asks for, as plain text or JSON. */
export async function sideReply(quoter: Assistant, request: SideRequest): Promise<string> {
  const { wanted } = request;
  const subject = { ...request, quoter, opening: openingOf(request.chat) };
  if (typeof wanted === "string")
    return (await MAKERS[wanted](subject)).join(wanted === "tags" ? ", " : "\n");
  const made = new Map<Product | undefined, string[]>();
  for (const { product } of wanted)
    if (product && !made.has(product)) made.set(product, await MAKERS[product](subject));
  const entries = wanted.map(({ key, isList, product }) => {
    const values = made.get(product) ?? [];
    return [key, isList ? values : values.join(", ")];
  });
  return JSON.stringify(Object.fromEntries(entries));
}
