import type { Query, QueryTerm } from "../index/ranking/query.ts";
import type { RankedThread } from "../index/ranking/ranker.ts";
import { namesIn } from "./confidence.ts";
import { type Cue, cueOf, isAspect } from "./follow-up-cues.ts";
import type { Finding } from "./retrieval.ts";

/** How many earlier questions are searched for the subject. */
const MEMORY = 6;
/** The log odds at which a message is so well answered by itself that its cue is overruled. */
const STANDS_ALONE: Record<Cue, number> = { bare: Infinity, pronoun: 3, continuation: 1, short: 0 };
/** A message of fewer terms is a fragment, even if some thread holds them all. */
const LEAST_TERMS: Record<Cue, number> = { bare: Infinity, pronoun: 3, continuation: 3, short: 1 };

/** A message in its chat. */
export interface Turn extends Finding {
  /** As it was typed. */
  text: string;
  /** Set on a follow-up: the message by itself. */
  followUp?: Query;
}

type Retrieve = (text: string) => Promise<Finding>;

function idOf(thread: RankedThread | undefined): string | undefined {
  return thread?.match.stored.thread.id;
}

function ownTerms({ terms }: Query): QueryTerm[] {
  return terms.filter(({ kind, text }) => kind !== "part" && !isAspect(text));
}

function missingFrom({ match: { stored } }: RankedThread, query: Query): QueryTerm[] {
  const held = ` ${[stored.terms.title, ...stored.terms.posts].join(" ")} `;
  return ownTerms(query).filter(({ text }) => !held.includes(` ${text} `));
}

function follows(cue: Cue, alone: Finding, subject: Finding): boolean {
  const terms = ownTerms(alone.query);
  const isElsewhere = idOf(alone.threads[0]) !== idOf(subject.best);
  if (isElsewhere && terms.length >= LEAST_TERMS[cue] && alone.confidence >= STANDS_ALONE[cue]) return false;
  if (cue === "bare" || cue === "pronoun") return true;
  const missing = subject.best ? missingFrom(subject.best, alone.query) : terms;
  if (cue === "continuation") return terms.length <= 2 || missing.length * 2 <= terms.length;
  return missing.length === 0;
}

async function followUpOn(subject: Turn, alone: Turn, retrieve: Retrieve): Promise<Turn> {
  const text = `${subject.text} ${alone.text}`;
  const together = await retrieve(text);
  const same = together.threads.find((thread) => idOf(thread) === idOf(subject.best));
  // The chat stays in its thread, unless another one on the subject has what the follow-up adds.
  const gaps = (thread: RankedThread): number => missingFrom(thread, alone.query).length;
  const best = same && (!together.best || gaps(together.best) >= gaps(same)) ? same : together.best;
  const lacksName =
    best && missingFrom(best, alone.query).some((term) => namesIn(alone.query).includes(term));
  return { ...together, text, best: lacksName ? undefined : best, followUp: alone.query };
}

/**
 * Decides whether a message follows up on the chat, and searches for what it means. The server keeps no
 * chat, so the subject is worked out again from the earlier questions.
 */
export async function resolveTurn(message: string, earlier: string[], retrieve: Retrieve): Promise<Turn> {
  const questions = [...earlier.slice(-MEMORY), message];
  const start = Math.max(
    0,
    questions.findLastIndex((question) => cueOf(question) === undefined),
  );
  let subject: Turn | undefined;
  let alone: Turn | undefined;
  for (const text of questions.slice(start)) {
    alone = { text, ...(await retrieve(text)) };
    const cue = cueOf(text);
    if (!subject || !cue || !follows(cue, alone, subject)) subject = alone;
  }
  const [last, about] = [alone, subject] as [Turn, Turn];
  return about === last ? last : followUpOn(about, last, retrieve);
}
