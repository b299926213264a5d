import { highest } from "../../core/maths.ts";
import type { Reader } from "../../models/reader/reader.ts";
import type { QueryTerm } from "../../search/query.ts";
import type { QuotablePost } from "../quoting/quotable-posts.ts";
import type { Unit } from "../quoting/units.ts";
import { windowsOf } from "./windows.ts";

/** How many windows of a thread are read for its verdict and its quotes. */
export const MOST_WINDOWS = 4;
/** The log odds of a sentence that was not read. */
const UNREAD = -7;

/** A question as the reader is given it. */
export interface Asked {
  question: string;
  /** The question that it follows up on. */
  earlier?: string;
  terms: QueryTerm[];
  /** Undefined if the question is not in English. Sentences then count by the words that they share with it. */
  reader?: Reader;
}

export interface ScoredUnit extends Unit {
  /** That it makes the point. */
  logOdds: number;
}

export interface ReadPost extends QuotablePost {
  units: ScoredUnit[];
}

export interface Reading {
  /** The log odds that the best window answers. Undefined if none was read. */
  logOdds?: number;
  /** In the order in which they were given. Only the best few of a long thread are here. */
  posts: ReadPost[];
}

/** Reads the most promising windows of a thread's posts. The reader remembers, so to read more of them later costs only those. */
export async function readPosts(
  { question, earlier, terms, reader }: Asked,
  posts: QuotablePost[],
  most = MOST_WINDOWS,
): Promise<Reading> {
  const windows = windowsOf(posts, terms);
  const scores = await Promise.all(
    windows
      .slice(0, most)
      .map(({ title, lines }) =>
        reader?.read({ question, earlier, title, sentences: lines.map(({ text }) => text) }),
      ),
  );
  const units = new Map<QuotablePost, ScoredUnit[]>();
  for (const [i, { lines }] of windows.entries()) {
    for (const [line, { post, unit }] of lines.entries()) {
      const logOdds = scores[i]?.[line + 1] ?? UNREAD + Math.log1p(unit?.terms.length ?? 0);
      if (unit) (units.get(post) ?? units.set(post, []).get(post)!).push({ ...unit, logOdds });
    }
  }
  return {
    logOdds: highest(scores.map((own) => own?.[0])),
    posts: posts.flatMap((post) =>
      units.has(post) ? { ...post, units: units.get(post)!.sort((a, b) => a.index - b.index) } : [],
    ),
  };
}
