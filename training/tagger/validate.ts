// Usage: tsx validate.ts THREADS_FILE...
// Measures the shipped reader on pages made of the threads that training leaves out.
import type { Thread } from "../../core/thread.ts";
import { scorePosts, type PostLabels } from "../../eval/post-boundaries.ts";
import { pageLines } from "../../ingest/flattened/page-lines.ts";
import { readPage } from "../../ingest/flattened/read-page.ts";
import { loadTagger } from "../../ingest/flattened/tagger.ts";
import { composePage, type LabelledPage } from "./compose-page.ts";
import { readPools, type FlatThread } from "./flat-threads.ts";

const pools = readPools(process.argv.slice(2)).validation;
const tagger = await loadTagger();

for (const [group, dominant] of Object.entries({ "varied topics": false, "the dominant topic": true })) {
  const threads = pools.filter((pool) => pool.dominant === dominant).flatMap((pool) => pool.threads);
  if (threads.length === 0) continue;
  const sixes = threads.flatMap((_, index) => (index % 6 === 0 ? [threads.slice(index, index + 6)] : []));
  const pages = sixes.flatMap((six) => [
    composePage(six, { layout: "bare" }),
    composePage(six, { layout: "titled" }),
  ]);
  const read: Thread[][] = [];
  for (const { text } of pages) read.push((await readPage(text)) ?? []);
  const labels = Object.fromEntries(pages.map((page, index) => [index, { posts: postsOf(page) }]));
  console.log(group, {
    threads: threads.length,
    ...(await scorePosts(labels, async (index) => read[Number(index)]!)),
    ...(await lineAccuracies(pages)),
    ...doubts(labels, read),
    loneThreadsRecognised: await recognised(threads),
    loneQuestionsRecognised: await recognised(threads.map((thread) => ({ ...thread, answers: [] }))),
  });
}

function postsOf({ text, labels }: LabelledPage): PostLabels[string]["posts"] {
  const posts: PostLabels[string]["posts"] = [];
  pageLines(text).forEach(({ number }, index) => {
    const { starts, role } = labels[index]!;
    if (starts) posts.push({ role, startLine: number, endLine: number });
    else posts.at(-1)!.endLine = number;
  });
  return posts;
}

async function lineAccuracies(pages: LabelledPage[]): Promise<Record<string, number>> {
  const [code, joins]: [boolean[], boolean[]] = [[], []];
  for (const { text, labels } of pages) {
    let index = 0;
    for await (const window of tagger.tag(pageLines(text))) {
      for (const line of window) {
        const label = labels[index++]!;
        code.push(line.code > 0.5 === label.code);
        if (!label.code) joins.push(line.continues > 0.5 === label.continues);
      }
    }
  }
  return { codeAccuracy: shareOf(code), joinAccuracy: shareOf(joins) };
}

/** How often a post has exactly its true lines, by whether it is marked as doubtful. */
function doubts(labels: PostLabels, read: Thread[][]): Record<string, number> {
  const posts = read.flatMap((threads, page) =>
    threads
      .flatMap(({ question, answers }) => [question, ...answers])
      .map(({ doubtful = false, startLine, endLine }) => ({
        doubtful,
        exact: labels[page]!.posts.some((post) => post.startLine === startLine && post.endLine === endLine),
      })),
  );
  return {
    doubtful: shareOf(posts.map((post) => post.doubtful)),
    exactIfDoubtful: shareOf(posts.filter((post) => post.doubtful).map((post) => post.exact)),
    exactIfSure: shareOf(posts.filter((post) => !post.doubtful).map((post) => post.exact)),
  };
}

async function recognised(threads: FlatThread[]): Promise<Record<string, number>> {
  const shares: Record<string, number> = {};
  for (const layout of ["bare", "titled", "spaced"] as const) {
    const results: boolean[] = [];
    for (const thread of threads)
      results.push((await readPage(composePage([thread], { layout }).text)) !== undefined);
    shares[layout] = shareOf(results);
  }
  return shares;
}

function shareOf(results: boolean[]): number {
  return results.filter(Boolean).length / results.length;
}
