import { ENGLISH } from "../../core/language.ts";
import type { StoredThread } from "../../index/store/store.ts";
import { type Retrieval, retrieve } from "../reading/retrieval.ts";
import { comparedParts } from "./comparison.ts";
import { leaningOf, resolveFollowUp } from "./follow-up.ts";
import { type Listing, listDocuments, listFile, listSubjects } from "./listings.ts";
import { isReadByLikeness, leaningInLanguage, requestByLikeness } from "./other-languages.ts";
import { type FindPart, lackedBy, ownTerms, type Part } from "./part.ts";
import { pointsBack } from "./reference.ts";
import { isThanks, recogniseRequest, type Request, withoutPleasantries } from "./requests.ts";
import { severalParts } from "./several.ts";

/** How many earlier messages a message can lean on. Each that it does lean on costs a search. */
const MEMORY = 10;
export const NEAREST_THREADS = 3;
const ON_LAST_ANSWER = ["code", "summary", "shorter", "more", "another", "source"] as const;

export type AnswerRequest = (typeof ON_LAST_ANSWER)[number];

/** What a message asks for. Of a request about the last answer, `parts` are the questions that it answered. */
export type Plan =
  | { kind: "question" | "several" | "comparison" | AnswerRequest; parts: Part[] }
  | { kind: "documents"; listing: Listing }
  | { kind: "small talk" | "no such choice" };

export type Planning = Retrieval;

function isOnLastAnswer(kind: string): kind is AnswerRequest {
  return ON_LAST_ANSWER.some((one) => one === kind);
}

/** A message that looks like a request is a question, if the store answers it well as it stands. */
function asQuestion({ kind, likeness }: Request, part: Part, hasChat: boolean): Part | undefined {
  const { verdict, best, text } = part;
  // With no chat there is nothing to say "yes" or "nice" to, and a thread may be about a command of that name.
  if (!hasChat && kind === "acknowledgement") {
    const terms = ownTerms(text);
    return best && terms.length > 0 && lackedBy(best, terms, "title").length === 0 ? part : undefined;
  }
  if (!best || verdict !== "sure" || kind === "greeting") return undefined;
  const needsChat = kind === "choice" || isOnLastAnswer(kind);
  return (needsChat && !hasChat) || best.signals.title >= likeness - 0.05 ? part : undefined;
}

/** The message without its opening pleasantries, unless they belong to it, as in "Hello, World! in Rust". */
async function findMessage(message: string, find: FindPart): Promise<Part> {
  const rest = withoutPleasantries(message);
  const part = await find(rest);
  if (rest === message) return part;
  const opening = ownTerms(message.slice(0, -rest.length));
  const isInTitle =
    opening.length > 0 && part.threads.some((thread) => lackedBy(thread, opening, "title").length === 0);
  const whole = isInTitle ? await find(message) : part;
  return whole.best && lackedBy(whole.best, opening, "title").length === 0 ? whole : part;
}

/** The last few messages, and before them the first and the latest that have a subject, which a long chat may still be about. */
function remembered(messages: string[]): string[] {
  const distinct = messages.filter((text, i) => text !== messages[i - 1]);
  const subjects = distinct
    .slice(0, -MEMORY)
    .filter((text) => ownTerms(text.slice(0, 300)).length > 0 && !pointsBack(text.slice(0, 300)));
  return [...new Set([...subjects.slice(0, 1), ...subjects.slice(-2)]), ...distinct.slice(-MEMORY)];
}

/** The server keeps no chat, so the plans of earlier messages are made again, as far back as this one leans. */
export async function planMessage(
  planning: Planning,
  message: string,
  earlier: string[],
  tags?: string[],
): Promise<Plan> {
  const { store, embedder } = planning;
  const find: FindPart = async (text, followUp) => ({
    text,
    followUp,
    ...(await retrieve(planning, text, { tags, followUp })),
  });
  const messages = [...remembered(earlier), message];
  const plans: Promise<Plan>[] = [];
  const planAt = (i: number): Promise<Plan> => (plans[i] ??= makePlan(i));

  async function lastBefore<Found extends Plan>(
    i: number,
    isWanted: (plan: Plan) => plan is Found,
  ): Promise<Found | undefined> {
    for (let at = i - 1; at >= 0; at--) {
      const plan = await planAt(at);
      if (isWanted(plan)) return plan;
    }
    return undefined;
  }
  const subjectBefore = async (i: number): Promise<Part[]> =>
    (await lastBefore(i, (plan) => "parts" in plan))?.parts ?? [];

  async function planThread(chosen: StoredThread): Promise<Plan> {
    const text = chosen.thread.title;
    return { kind: "question", parts: [{ text, ...(await retrieve(planning, text, { chosen })) }] };
  }

  async function planChoice(i: number, place: number): Promise<Plan> {
    const hasList = (plan: Plan): plan is Extract<Plan, { parts: Part[] } | { listing: Listing }> =>
      "listing" in plan ||
      ("parts" in plan && !isOnLastAnswer(plan.kind) && (plan.parts.length > 1 || !plan.parts[0]?.best));
    const list = await lastBefore(i, hasList);
    if (list && "parts" in list && list.parts.length > 1) {
      const part = list.parts.at(place);
      return part ? { kind: "question", parts: [part] } : { kind: "no such choice" };
    }
    const items =
      list &&
      ("listing" in list
        ? list.listing.items
        : list.parts[0]?.threads.slice(0, NEAREST_THREADS).map(({ match }) => match.stored));
    const item = items?.at(place);
    if (!item) return { kind: "no such choice" };
    return "thread" in item
      ? planThread(item)
      : { kind: "documents", listing: await listFile(store, item.source) };
  }

  async function planRequest({ kind, name = "", place = 0 }: Request, i: number): Promise<Plan> {
    if (isOnLastAnswer(kind)) return { kind, parts: await subjectBefore(i) };
    if (kind === "choice") return planChoice(i, place);
    if (kind === "greeting" || kind === "acknowledgement") return { kind: "small talk" };
    const listing =
      kind === "file"
        ? listFile(store, name)
        : kind === "documents"
          ? listDocuments(store)
          : listSubjects(store);
    return { kind: "documents", listing: await listing };
  }

  async function makePlan(i: number): Promise<Plan> {
    if (i > 0 && isThanks(messages[i] as string)) return { kind: "small talk" };
    const whole = await findMessage(messages[i] as string, find);
    const request = isReadByLikeness(embedder, whole.query)
      ? await requestByLikeness(embedder, whole.query)
      : await recogniseRequest(embedder, whole.text, messages.slice(Math.max(0, i - 1), i));
    if (request) {
      const question = asQuestion(request, whole, i > 0);
      return question ? { kind: "question", parts: [question] } : planRequest(request, i);
    }

    const several = await severalParts(whole, find);
    if (several) return { kind: "several", parts: several };
    const compared = await comparedParts(whole, find);
    if (compared) return { kind: "comparison", parts: compared };
    if (i === 0) return { kind: "question", parts: [whole] };
    const leaning =
      whole.query.language === ENGLISH
        ? leaningOf(whole.text)
        : await leaningInLanguage(embedder, whole.query);
    // Each earlier message that it may lean on costs a search, so a whole question that is answered ends that.
    const mayLean = leaning && !(leaning === "whole" && whole.verdict === "sure");
    const last = mayLean && (await subjectBefore(i)).at(-1);
    return { kind: "question", parts: [last ? await resolveFollowUp(whole, leaning, last, find) : whole] };
  }

  return planAt(messages.length - 1);
}
