import { type LanguageShare, languageName, mainOtherLanguage } from "../../core/language.ts";
import type { CleanThread } from "../../core/thread.ts";
import { languageShares, openingsOf, spreadOver } from "../../text/language.ts";
import { modelLabel } from "../../models/model-files.ts";
import { isForEnglish, MULTILINGUAL_MODEL } from "../../models/model-names.ts";
import type { Store } from "../../index/store/store.ts";

const SAMPLED = { listed: 1000, documents: 10, threads: 12 };
/** A sample holds until the number of threads has changed by this share, or for this long. */
const HOLDS = { change: 0.1, ms: 600_000 };

const known = new WeakMap<Store, { threads: number; at: number; shares: LanguageShare[] }>();

async function* threadsIn(store: Store, documentId: string): AsyncIterable<CleanThread> {
  for await (const { thread } of store.threadsOf(documentId)) yield thread;
}

/** The languages of a store's documents, from a sample of them. Nothing of it is stored. */
export async function languagesOf(store: Store): Promise<LanguageShare[]> {
  const [{ threads }, last] = [await store.totals(), known.get(store)];
  if (last && Math.abs(threads - last.threads) <= HOLDS.change * threads && Date.now() - last.at < HOLDS.ms)
    return last.shares;
  const samples: { text: string; weight: number }[] = [];
  const documents = await store.documents({ offset: 0, limit: SAMPLED.listed });
  for (const { id, threads: weight } of spreadOver(documents, SAMPLED.documents)) {
    // A document may change while it is read, and the others are sample enough.
    const text = await openingsOf(threadsIn(store, id), SAMPLED.threads).catch(() => "");
    samples.push({ text, weight });
  }
  const shares = await languageShares(samples);
  known.set(store, { threads, at: Date.now(), shares });
  return shares;
}

/** Undefined if the model suits the documents, as far as is known. */
export function mismatchOf(shares: LanguageShare[], model: string | undefined): string | undefined {
  const language = mainOtherLanguage(shares);
  if (!language || !model || !isForEnglish(model)) return undefined;
  return `These documents are mostly in ${languageName(language)}, but the model ${modelLabel(model)} is for English, so Quoth finds fewer answers. To change it, run: quoth reembed --model ${MULTILINGUAL_MODEL}`;
}
