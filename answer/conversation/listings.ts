import { counted } from "../../core/counted.ts";
import type { Store, StoredDocument, StoredThread } from "../../index/store/store.ts";
import { lexiconEntry } from "../../models/lexicon.ts";
import { subjectTerms } from "../../text/stop-words.ts";
import { asLiteral } from "../quoting/markers.ts";

const LISTED = 10;
/** The subjects are judged from this many threads, of this many documents. */
const SAMPLE = { threads: 300, documents: 30 };

/** A reply about the store itself. */
export interface Listing {
  /** Markdown. */
  text: string;
  /** What its numbered list names, in order. */
  items: (StoredThread | StoredDocument)[];
  /** False if what was asked for is not there. */
  found: boolean;
}

function listing(opening: string, items: Listing["items"], total: number): Listing {
  const lines = items.map((item, i) => {
    const name = "thread" in item ? item.thread.title : `${item.source} (${counted(item.threads, "thread")})`;
    return `${i + 1}. ${asLiteral(name)}`;
  });
  const rest = total > items.length ? `And ${(total - items.length).toLocaleString("en")} more.` : "";
  return { text: [opening, lines.join("\n"), rest].filter(Boolean).join("\n\n"), items, found: total > 0 };
}

async function firstThreads(store: Store, { id }: StoredDocument, count: number): Promise<StoredThread[]> {
  const threads: StoredThread[] = [];
  for await (const thread of store.threadsOf(id)) if (threads.push(thread) >= count) break;
  return threads;
}

export async function listDocuments(store: Store): Promise<Listing> {
  const { documents, threads } = await store.totals();
  const opening =
    documents === 0
      ? "There are no documents yet."
      : `Quoth has ${counted(documents, "document")}, with ${counted(threads, "thread")}:`;
  return listing(opening, await store.documents({ offset: 0, limit: LISTED }), documents);
}

export async function listFile(store: Store, name: string): Promise<Listing> {
  const endings = ["/", " "].map((before) => before + name.toLowerCase());
  const documents = await store.documents();
  const document = endings
    .map((ending) => documents.find(({ source }) => `/${source.toLowerCase()}`.endsWith(ending)))
    .find(Boolean);
  if (!document) {
    const all = await listDocuments(store);
    return { ...all, text: `No document is named ${asLiteral(name)}. ${all.text}`, found: false };
  }
  const opening = `${asLiteral(document.source)} has ${counted(document.threads, "thread")}:`;
  return listing(opening, await firstThreads(store, document, LISTED), document.threads);
}

/** The words that stand in several titles, and that say the most. */
function titleWords(threads: StoredThread[]): string[] {
  const words = new Map<string, { written: string; titles: number; weight: number }>();
  for (const { text, written, kind } of threads.flatMap(({ thread }) => subjectTerms(thread.title))) {
    const { idf, uptake } = lexiconEntry(text);
    const word = words.get(text) ?? { written, titles: 0, weight: 0 };
    if (kind !== "part")
      words.set(text, { ...word, titles: word.titles + 1, weight: word.weight + idf * uptake });
  }
  return [...words.values()]
    .filter(({ titles }) => titles > 1)
    .sort((a, b) => b.weight - a.weight)
    .map(({ written }) => written);
}

export async function listSubjects(store: Store): Promise<Listing> {
  const { threads: total } = await store.totals();
  if (total === 0) return listDocuments(store);
  const documents = await store.documents({ offset: 0, limit: SAMPLE.documents });
  const sample: StoredThread[] = [];
  for (const document of documents)
    sample.push(...(await firstThreads(store, document, SAMPLE.threads / documents.length)));
  const tags = (await store.tags(LISTED)).map(({ tag }) => tag);
  const subjects = (tags.length >= 3 ? tags : titleWords(sample)).slice(0, LISTED).map(asLiteral);
  const answered = sample.filter(({ thread }) => thread.posts.length > 1);
  const step = Math.max(1, Math.floor(answered.length / LISTED));
  const opening = `Quoth answers from ${counted(total, "thread")}.${subjects.length > 0 ? ` The main subjects are ${subjects.join(", ")}.` : ""} For example:`;
  return listing(opening, answered.filter((_, i) => i % step === 0).slice(0, LISTED), total);
}
