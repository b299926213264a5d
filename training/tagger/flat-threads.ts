import { crc32 } from "node:zlib";
import type { Thread } from "../../core/thread.ts";
import { readThreads } from "../threads-file.ts";
import { flattenPost, type FlatLine } from "./flatten-post.ts";

const POOL_SIZE = 200;
/** A topic with more than this share of all threads would drown the others. */
const DOMINANT_SHARE = 0.2;

export interface FlatThread {
  title: string;
  topic: string;
  question: FlatLine[];
  answers: FlatLine[][];
}

/** Threads on one topic, of which pages are made. */
export interface Pool {
  threads: FlatThread[];
  dominant: boolean;
}

/** Flattens threads files (`.jsonl` or `.jsonl.gz`). A hash of its title keeps a thread out of training, or in it. */
export function readPools(files: string[]): { training: Pool[]; validation: Pool[] } {
  const all = files.flatMap(readThreads);
  const topics = new Map<string, Thread[]>();
  for (const thread of all) {
    const topic = thread.tags?.[0] ?? "general";
    if (!topics.has(topic)) topics.set(topic, []);
    topics.get(topic)?.push(thread);
  }
  const part = (heldOut: boolean): Pool[] =>
    [...topics].flatMap(([topic, threads]) => {
      const dominant = threads.length > all.length * DOMINANT_SHARE;
      const isHeldOut = ({ title, question }: Thread): boolean =>
        crc32(title || question.body) % (dominant ? 50 : 8) === 0;
      const own = threads.filter((thread) => isHeldOut(thread) === heldOut);
      return poolsOf(own, topic, dominant);
    });
  return {
    validation: part(true),
    // Flattening these is most of the work, and validation has no use for them.
    get training() {
      return part(false);
    },
  };
}

function poolsOf(threads: Thread[], topic: string, dominant: boolean): Pool[] {
  const flat = threads
    .map((thread) => flattenThread(thread, topic))
    .filter((thread) => thread.question.length > 0)
    .map((thread) => ({ thread, subject: longestWord(thread.title) }))
    // The threads of a real page are on one subject, which makes their borders harder to see.
    .sort((a, b) => Number(a.subject > b.subject) - Number(a.subject < b.subject))
    .map(({ thread }) => thread);
  return Array.from({ length: Math.ceil(flat.length / POOL_SIZE) }, (_, index) => ({
    threads: flat.slice(index * POOL_SIZE, (index + 1) * POOL_SIZE),
    dominant,
  }));
}

function flattenThread(thread: Thread, topic: string): FlatThread {
  return {
    title: (thread.title ?? "").replace(/\s+/g, " ").trim(),
    topic,
    question: flattenPost(thread.question.body, thread.format),
    answers: thread.answers
      .map(({ body }) => flattenPost(body, thread.format))
      .filter((lines) => lines.length > 0),
  };
}

function longestWord(title: string): string {
  return title.split(" ").reduce((longest, word) => (word.length > longest.length ? word : longest));
}
