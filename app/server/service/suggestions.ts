import type { Assistant } from "../../../answer/assistant.ts";
import type { CleanThread } from "../../../core/thread.ts";
import type { Store, StoredDocument } from "../../../index/store/store.ts";
import { standsAlone } from "../../../ingest/title.ts";
import { isQuestion } from "../../../ingest/title-signals.ts";

const SUGGESTIONS = 6;
/** How many titles are asked, at most, to find those. */
const TRIES = 18;
const THREADS_READ = 150;
const [SHORTEST, LONGEST] = [15, 90];

interface Offer {
  title: string;
  merit: number;
}

/** Zero for a title that should not be offered. */
function meritOf({ title, posts: [question, answer] }: CleanThread): number {
  if (!answer || title.length < SHORTEST || title.length > LONGEST || title.endsWith("…")) return 0;
  // A sentence from the middle of a post may lean on those before it in ways that no word shows.
  const isFromMiddle = (question?.text.toLowerCase().indexOf(title.toLowerCase()) ?? 0) > 0;
  // A FAQ's question was written to be read alone, so "Can I get a refund?" says enough.
  const isAlone = !question?.text && isQuestion(title) ? standsAlone(title, 1) : standsAlone(title);
  return isAlone ? 4 + (isQuestion(title) ? 3 : 0) - (isFromMiddle ? 3 : 0) : 0;
}

async function offersOf(store: Store, documentId: string): Promise<Offer[]> {
  const offers: Offer[] = [];
  for await (const { thread, position } of store.threadsOf(documentId)) {
    offers.push({ title: thread.title, merit: meritOf(thread) });
    if (position >= THREADS_READ) break;
  }
  const best = offers.filter(({ merit }) => merit > 0).sort((a, b) => b.merit - a.merit);
  // A document's later titles give way to other documents' first.
  return best.slice(0, TRIES).map((one, i) => ({ ...one, merit: one.merit - i }));
}

async function spreadOfDocuments(store: Store, documents: number): Promise<StoredDocument[]> {
  const count = Math.min(documents, SUGGESTIONS + 2);
  const offsets = Array.from({ length: count }, (_, i) => Math.floor((i * documents) / count));
  return (await Promise.all(offsets.map((offset) => store.documents({ offset, limit: 1 })))).flat();
}

interface Answerer {
  store: Store;
  /** It must only quote, since a language model would be paid for answers that nobody reads. */
  quoter: Assistant;
}

async function suggest({ store, quoter }: Answerer, documents: StoredDocument[]): Promise<string[]> {
  const offers = (await Promise.all(documents.map(({ id }) => offersOf(store, id)))).flat();
  const titles = new Set(offers.sort((a, b) => b.merit - a.merit).map(({ title }) => title));
  const questions: string[] = [];
  for (const question of [...titles].slice(0, TRIES)) {
    const { certainty } = await quoter.ask({ question });
    if (certainty === "sure" && questions.push(question) === SUGGESTIONS) break;
  }
  return questions;
}

/**
 * Titles that make sense alone and get a sure answer. Only the start of a few documents is read, and only when the
 * store changes.
 */
export function createSuggester(): (answerer: Answerer) => Promise<string[]> {
  let last: { key: string; questions: Promise<string[]> } | undefined;
  return async (answerer) => {
    const totals = await answerer.store.totals();
    const documents = await spreadOfDocuments(answerer.store, totals.documents);
    const key = [totals.threads, ...documents.map(({ id, fingerprint }) => id + fingerprint)].join();
    if (last?.key !== key) {
      last = { key, questions: suggest(answerer, documents) };
      last.questions.catch(() => (last = undefined));
    }
    return last.questions;
  };
}
