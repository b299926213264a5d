import { z } from "zod";
import type { Role, Thread } from "../core/thread.ts";

/** Bounds the work that a mistyped line number can cause. */
const lineNumber = z.int().min(1).max(10_000_000);

const postSchema = z
  .object({ role: z.enum(["question", "answer"]), startLine: lineNumber, endLine: lineNumber })
  .refine((post) => post.startLine <= post.endLine, "a post ends before it starts");

/** The shape of `posts.json`: the true posts of each file. */
export const postLabelsSchema = z.record(z.string(), z.object({ posts: z.array(postSchema) }));

export type PostLabels = z.infer<typeof postLabelsSchema>;
type PostRange = z.infer<typeof postSchema>;

export interface PostScores {
  f1: number;
  precision: number;
  recall: number;
  /** The share of the lines of labelled posts that are read in the same role. */
  roleAccuracy: number;
  files: number;
  /** How many posts are labelled. */
  posts: number;
}

/** Compares `(startLine, role)` pairs over all files, to the exact line. A file's first post is a given, and left out. */
export async function scorePosts(
  labels: PostLabels,
  read: (file: string) => Promise<Thread[]>,
): Promise<PostScores> {
  const count = { posts: 0, expected: 0, found: 0, right: 0, lines: 0, rightLines: 0 };
  for (const [file, { posts }] of Object.entries(labels)) {
    const recovered = rangesOf(await read(file));
    const [expected, found] = [startsOf(posts), startsOf(recovered)];
    count.posts += posts.length;
    count.expected += expected.size;
    count.found += found.size;
    count.right += [...found].filter((start) => expected.has(start)).length;
    const roles = rolesOf(recovered);
    for (const [line, role] of rolesOf(posts)) {
      count.lines++;
      if (roles.get(line) === role) count.rightLines++;
    }
  }
  return {
    f1: ratio(2 * count.right, count.expected + count.found),
    precision: ratio(count.right, count.found),
    recall: ratio(count.right, count.expected),
    roleAccuracy: ratio(count.rightLines, count.lines),
    files: Object.keys(labels).length,
    posts: count.posts,
  };
}

function rangesOf(threads: Thread[]): PostRange[] {
  return threads.flatMap(({ question, answers }) =>
    [question, ...answers].flatMap(({ startLine, endLine }, index): PostRange[] =>
      startLine && endLine ? [{ role: index === 0 ? "question" : "answer", startLine, endLine }] : [],
    ),
  );
}

function startsOf(posts: PostRange[]): Set<string> {
  const later = posts.toSorted((a, b) => a.startLine - b.startLine).slice(1);
  return new Set(later.map(({ role, startLine }) => `${startLine} ${role}`));
}

function rolesOf(posts: PostRange[]): Map<number, Role> {
  const roles = new Map<number, Role>();
  for (const { role, startLine, endLine } of posts) {
    for (let line = startLine; line <= endLine; line++) roles.set(line, role);
  }
  return roles;
}

function ratio(part: number, whole: number): number {
  return whole === 0 ? 0 : part / whole;
}
