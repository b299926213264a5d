import type { Store, StoredDocument } from "../../../index/store/store.ts";

const SUGGESTIONS = 6;
const THREADS_READ = 150;
const [SHORTEST, LONGEST] = [15, 90];

/** Zero for a title that should not be offered. */
function merit(title: string): number {
  if (title.length < SHORTEST || title.length > LONGEST || title.endsWith("…")) return 0;
  const opensQuestion = /^(how|why|what|when|where|which|can|is|are|do|does|should)\b/i.test(title);
  const leansOnItsPost = /\b(this|that|these|it|above|below|following|here|wrong|anyone)\b/i.test(title);
  return 3 + (title.endsWith("?") ? 2 : 0) + (opensQuestion ? 1 : 0) - (leansOnItsPost ? 2 : 0);
}

async function bestTitles(store: Store, documentId: string): Promise<{ title: string; merit: number }[]> {
  const titles: { title: string; merit: number }[] = [];
  for await (const { thread, position } of store.threadsOf(documentId)) {
    if (thread.posts.length > 1) titles.push({ title: thread.title, merit: merit(thread.title) });
    if (position >= THREADS_READ) break;
  }
  const best = titles.filter((one) => one.merit > 0).sort((a, b) => b.merit - a.merit);
  // A document's later titles give way to other documents' first.
  return best.slice(0, SUGGESTIONS).map((one, i) => ({ ...one, merit: one.merit - i }));
}

async function spreadOfDocuments(store: Store): Promise<StoredDocument[]> {
  const { documents } = await store.totals();
  const count = Math.min(documents, SUGGESTIONS + 2);
  const offsets = Array.from({ length: count }, (_, i) => Math.floor((i * documents) / count));
  return (await Promise.all(offsets.map((offset) => store.documents({ offset, limit: 1 })))).flat();
}

/** Titles that make good first questions. Only the start of a few documents is read, and only when they change. */
export function createSuggester(): (store: Store) => Promise<string[]> {
  let last: { key: string; questions: string[] } | undefined;
  return async (store) => {
    const documents = await spreadOfDocuments(store);
    const key = documents.map(({ id, fingerprint }) => id + fingerprint).join();
    if (last?.key === key) return last.questions;
    const titles = (await Promise.all(documents.map(({ id }) => bestTitles(store, id)))).flat();
    const ranked = titles.sort((a, b) => b.merit - a.merit).map(({ title }) => title);
    last = { key, questions: [...new Set(ranked)].slice(0, SUGGESTIONS) };
    return last.questions;
  };
}
