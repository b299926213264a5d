import { RecursiveCharacterTextSplitter } from "@langchain/textsplitters";
import type { CleanThread } from "../../core/thread.ts";
import type { Store } from "../../index/store/store.ts";
import { bareText, type Found } from "../scoring/matching.ts";
import { textOf } from "../stored-documents.ts";

/** Formats that a stock pipeline would load as they are written. */
const PLAIN_FORMATS = ["text", "markdown"];
const splitter = new RecursiveCharacterTextSplitter({ chunkSize: 1000, chunkOverlap: 200 });

/** What a baseline ranks: a thread, or a chunk of a text file, whose threads a baseline cannot see. */
export interface Unit extends Found {
  chunks: string[];
}

/** Ranks units, best first. */
export type Retriever = (query: string, count: number) => Promise<Unit[]>;

function threadText({ title, posts }: CleanThread): string {
  const body = posts.flatMap(({ text }) => text || []).join("\n\n");
  // A title that Quoth took from the text is not in the file.
  return bareText(body).includes(bareText(title)) ? body : `${title}\n\n${body}`;
}

async function threadUnit(thread: CleanThread, source: string): Promise<Unit> {
  const { id: threadId, ref, title } = thread;
  const text = threadText(thread);
  return { threadId, ref, source, title, text, chunks: await splitter.splitText(text) };
}

async function fileUnits(text: string, source: string, threads: CleanThread[]): Promise<Unit[]> {
  const startOf = ({ posts }: CleanThread): number => posts.find((post) => post.startLine)?.startLine ?? 0;
  let place = 0;
  return (await splitter.createDocuments([text])).map(({ pageContent, metadata }) => {
    const { from, to } = (metadata.loc as { lines: { from: number; to: number } }).lines;
    // A chunk counts for the thread that its middle lies in.
    for (let next; (next = threads[place + 1]) && startOf(next) <= (from + to) / 2;) place++;
    const { id = "", ref, title = "" } = threads[place] ?? {};
    return {
      threadId: id,
      ref,
      source,
      title,
      startLine: from,
      endLine: to,
      text: pageContent,
      chunks: [pageContent],
    };
  });
}

async function* documentsOf(
  store: Store,
): AsyncGenerator<{ source: string; threads: CleanThread[]; text?: string }> {
  for (const document of await store.documents()) {
    const threads: CleanThread[] = [];
    for await (const { thread } of store.threadsOf(document.id)) threads.push(thread);
    const text = PLAIN_FORMATS.includes(document.format) ? await textOf(store, document) : undefined;
    yield { source: document.source, threads, text };
  }
}

export async function unitsOf(store: Store): Promise<Unit[]> {
  const units: Unit[][] = [];
  for await (const { source, threads, text } of documentsOf(store)) {
    if (text !== undefined) units.push(await fileUnits(text, source, threads));
    else units.push(await Promise.all(threads.map((thread) => threadUnit(thread, source))));
  }
  return units.flat();
}

/** What the stock recipe is given to split: each text file whole, and each thread of any other file. */
export async function plainTexts(store: Store): Promise<string[]> {
  const texts: string[][] = [];
  for await (const { threads, text } of documentsOf(store))
    texts.push(text === undefined ? threads.map(threadText) : [text]);
  return texts.flat();
}
