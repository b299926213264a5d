import { type Query, type QueryTerm, subjectTerms } from "../../search/query.ts";
import type { RankedThread } from "../../search/ranker.ts";
import { namesIn } from "../judging/confidence.ts";
import type { Finding } from "../judging/retrieval.ts";
import { type Cue, cueOf, isAspect } from "./follow-up-cues.ts";

/** How many messages after the last plain subject are searched for a newer one. Each costs a search. */
const MEMORY = 5;
/** A message with this many terms, and these log odds of being answered by itself, overrules its cue. */
const STANDS_ALONE: Record<Cue, { terms: number; odds: number }> = {
  bare: { terms: 2, odds: 1.5 },
  pronoun: { terms: 3, odds: 3 },
  continuation: { terms: 3, odds: 1 },
  short: { terms: 1, odds: 0 },
};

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

function missingFrom(termStrings: string[], query: Query): QueryTerm[] {
  const held = ` ${termStrings.join(" ")} `;
  return ownTerms(query).filter(({ text }) => !held.includes(` ${text} `));
}

function lackedBy({ match: { stored } }: RankedThread, query: Query): QueryTerm[] {
  return missingFrom([stored.terms.title, ...stored.terms.posts], query);
}

/** Whether the message names all that its best thread's title does, and so needs no subject from the chat. */
function asksWholeTitle({ best, query }: Turn): boolean {
  const title = subjectTerms(best?.match.stored.thread.title ?? "");
  return title.length >= 2 && title.every(({ text }) => query.terms.some((term) => term.text === text));
}

function follows(cue: Cue, alone: Turn, subject: Turn): boolean {
  if (alone.text.toLowerCase() === subject.text.toLowerCase()) return false;
  const terms = ownTerms(alone.query);
  const isElsewhere = idOf(alone.threads[0]) !== idOf(subject.best);
  const needed = STANDS_ALONE[cue];
  const count = (cue === "bare" ? alone.query.terms : terms).length;
  if (isElsewhere && count >= needed.terms && alone.confidence >= needed.odds) return false;
  if (isElsewhere && cue === "pronoun" && asksWholeTitle(alone)) return false;
  if (cue === "bare" || cue === "pronoun") return true;
  const missing = subject.best ? lackedBy(subject.best, alone.query) : terms;
  if (cue === "continuation") return terms.length <= 2 || missing.length * 2 <= terms.length;
  return missing.length === 0 || (!alone.best && missing.length * 3 <= terms.length);
}

async function followUpOn(subject: Turn, alone: Turn, retrieve: Retrieve): Promise<Turn> {
  const text = `${subject.text} ${alone.text}`;
  const together = await retrieve(text);
  const same = together.threads.find((thread) => idOf(thread) === idOf(subject.best));
  // The chat stays in its thread, unless another one on the subject has more of what the follow-up adds.
  const gaps = (thread: RankedThread): number =>
    lackedBy(thread, alone.query).length +
    missingFrom([thread.match.stored.terms.title], alone.query).length / 2;
  const best = same && (!together.best || gaps(together.best) >= gaps(same)) ? same : together.best;

  const [own, cue] = [ownTerms(alone.query), cueOf(alone.text)];
  const lacked = best ? lackedBy(best, alone.query) : own;
  // "And on Windows?" asks for just that word. After a pronoun, the words may be any paraphrase.
  const lacksItsPoint = cue === "continuation" && lacked.length === own.length;
  const isAnswered = best && !lacksItsPoint && !lacked.some((term) => namesIn(alone.query).includes(term));
  // Where the subject itself led nowhere, there is nothing to stay with.
  if (!isAnswered && !subject.best && alone.best && own.length > 0) return alone;
  return { ...together, text, best: isAnswered ? best : undefined, followUp: alone.query };
}

/**
 * Decides whether a message follows up on the chat, and searches for what it means. The server keeps no
 * chat, so the subject is worked out again from the earlier questions.
 */
export async function resolveTurn(message: string, earlier: string[], retrieve: Retrieve): Promise<Turn> {
  const questions = [...earlier.filter((question, i) => i === 0 || cueOf(question) !== "bare"), message];
  const start = Math.max(
    0,
    questions.findLastIndex((question) => cueOf(question) === undefined),
  );
  const [first = message, ...later] = questions.slice(start);
  let subject: Turn = { text: first, ...(await retrieve(first)) };
  let last = subject;
  for (const text of later.slice(-MEMORY)) {
    last = { text, ...(await retrieve(text)) };
    if (!follows(cueOf(text) as Cue, last, subject)) subject = last;
  }
  return subject === last ? last : followUpOn(subject, last, retrieve);
}
