import { ENGLISH } from "../../core/language.ts";
import { holds } from "../../text/prefixes.ts";
import type { Term } from "../../text/terms.ts";
import { type Query } from "../../search/query.ts";
import { subjectTerms } from "../../text/stop-words.ts";
import type { RankedThread } from "../../search/ranker.ts";
import type { Finding } from "../reading/retrieval.ts";
import { isAspect } from "./requests.ts";

/** One question of a message, with what the store has for it. */
export interface Part extends Finding {
  /** As it was typed. */
  text: string;
  /** Set on a follow-up: the message by itself, and the question that it follows. */
  followUp?: { query: Query; on: Part };
}

export type FindPart = (text: string, followUp?: Part["followUp"]) => Promise<Part>;

export function idOf(thread: RankedThread | undefined): string | undefined {
  return thread?.match.stored.thread.id;
}

/** The terms that bring a subject, and do not only ask for another side of one. */
export function ownTerms(text: string): Term[] {
  return subjectTerms(text).filter(({ kind, text: term }) => kind !== "part" && !isAspect(term));
}

/** The same of a question that was searched, in any language. */
export function askedTerms({ language, text, terms }: Query): Term[] {
  return language === ENGLISH ? ownTerms(text) : terms.filter(({ kind }) => kind !== "part");
}

/** Those of these terms that the thread lacks, in its title or anywhere. */
export function lackedBy(
  { match }: RankedThread,
  terms: Term[],
  where: "title" | "thread" = "thread",
): Term[] {
  const { title, posts } = match.stored.terms;
  const held = where === "title" ? title : [title, ...posts].join(" ");
  return terms.filter(({ text }) => !holds(held, text));
}
