import { inBraceStyle } from "./brace-style.ts";
import { composePage, type LabelledPage, type Layout } from "./compose-page.ts";
import type { FlatThread, Pool } from "./flat-threads.ts";
import type { FlatLine } from "./flatten-post.ts";

const THREADS_A_PAGE = 6;
/** The chance that a thread of the dominant topic is drawn, by its number of answers. Others always are. */
const DRAWN = [0.5, 0.5, 0.8];

/** Gives a number from 0 up to 1. */
type Random = () => number;

export interface TrainingPage extends LabelledPage {
  /** Text in which nobody asks: the network's example of a manual or of notes. */
  threadless: boolean;
}

/** Lays the threads out, differently at each call. Nearly all mistakes lie between two answers, so those are favoured. */
export function drawPages(pool: Pool, random: Random): TrainingPage[] {
  const threads = pool.threads
    .filter(({ answers }) => !pool.dominant || random() < (DRAWN[answers.length] ?? 1))
    .map((thread, index) => ({ thread, place: index + random() * 24 }))
    .sort((a, b) => a.place - b.place)
    .map(({ thread }) => varied(pool.dominant && random() < 0.35 ? inBraceStyle(thread) : thread, random));
  const pages: TrainingPage[] = [];
  while (threads.length > 0) {
    const group = threads.splice(0, random() < 0.2 ? 1 : THREADS_A_PAGE);
    const layout = pickLayout(random(), 0.66, 0.22);
    const wrap = layout === "spaced" && random() < 0.3;
    const style = {
      layout,
      untitled: random() < (layout === "spaced" || group.length === 1 ? 0.4 : 0.03),
      unmarked: random() < 0.3,
    };
    pages.push({ ...composePage(wrap ? group.map(wrappedThread) : group, style), threadless: false });
    const statements = group.flatMap((thread) => thread.answers).slice(0, 1 + Math.floor(random() * 4));
    if (statements.length > 0 && random() < 0.4) pages.push(threadlessPage(group[0]!, statements, random));
  }
  return pages;
}

function pickLayout(draw: number, bare: number, titled: number): Layout {
  return draw < bare ? "bare" : draw < bare + titled ? "titled" : "spaced";
}

function varied(thread: FlatThread, random: Random): FlatThread {
  const answers = random() < 0.02 ? [] : random() < 0.6 ? shuffled(thread.answers, random) : thread.answers;
  // Titles taken from addresses have lost their capital and their question mark.
  const mark = /^(how|why|what|is|can|does) .*\w$/.test(thread.title) && random() < 0.6 ? "?" : "";
  const shorten = (post: FlatLine[]): FlatLine[] => (random() < 0.85 ? withShortCode(post, random) : post);
  return {
    ...thread,
    title: thread.title.replace(/^./, (letter) => letter.toUpperCase()) + mark,
    question: shorten(thread.question),
    answers: answers.map(shorten),
  };
}

function shuffled<T>(items: T[], random: Random): T[] {
  return items
    .map((item) => ({ item, key: random() }))
    .sort((a, b) => a.key - b.key)
    .map(({ item }) => item);
}

/** Leaves out the middle of long code, which is most of the lines and teaches least. */
function withShortCode(post: FlatLine[], random: Random): FlatLine[] {
  const kept = 2 + Math.floor(random() * 5);
  const isInner = (line?: FlatLine): boolean => line !== undefined && line.code && !line.opensBlock;
  return post.filter((_, at) => {
    for (let near = at - kept + 1; near <= at + kept; near++) if (!isInner(post[near])) return true;
    return false;
  });
}

function threadlessPage(
  source: FlatThread,
  [first = [], ...answers]: FlatLine[][],
  random: Random,
): TrainingPage {
  const title = source.title
    .replace(/\?$/, "")
    .split(" ")
    .slice(-1 - Math.floor(random() * 5))
    .join(" ")
    .replace(/^./, (letter) => letter.toUpperCase());
  const text = { ...source, title, question: first, answers };
  const style = { layout: pickLayout(random(), 0.35, 0.25), untitled: random() < 0.3, unmarked: true };
  return { ...composePage([random() < 0.3 ? wrappedThread(text) : text], style), threadless: true };
}

function wrappedThread(thread: FlatThread): FlatThread {
  const wrap = (lines: FlatLine[]): FlatLine[] => lines.flatMap(hardWrapped);
  return { ...thread, question: wrap(thread.question), answers: thread.answers.map(wrap) };
}

function hardWrapped(line: FlatLine): FlatLine[] {
  if (line.code) return [line];
  return (line.text.match(/\S.{0,74}(?= |$)|\S+/g) ?? [])
    .filter((text) => text !== "Related")
    .map((text, index) =>
      index === 0 ? { ...line, text } : { ...line, text, continues: true, opensBlock: false },
    );
}
